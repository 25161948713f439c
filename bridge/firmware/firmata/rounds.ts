/**
 * Tells a board's reports from noise that looks like them. The board reports its analog pins in order, round after
 * round, and so a report is believed only within an unbroken round. The rounds are also the board's own clock.
 */
import { FIRMATA, type Frame } from "../../protocols/firmata.js";

export interface RoundListener {
  onReading(frame: Frame): void;
  onContacts(frame: Frame): void;
  onRound(): void;
  /** Reports are believed again, and some may have been lost. */
  onTrust(): void;
}

const ROUNDS_TO_TRUST = 2;

export class Rounds {
  private readonly order: readonly number[];
  private next = 0;
  private unbroken = 0;
  /** These wait for the end of their round. A single false reading of a pot does no harm: it is a spike. */
  private contacts: Frame[] = [];

  /** Without analog `channels`, each answer to a query of the version is a round. */
  constructor(
    channels: readonly number[],
    private readonly listener: RoundListener,
  ) {
    const statuses = channels.map((channel) => FIRMATA.analog + channel).sort((a, b) => a - b);
    this.order = statuses.length > 0 ? statuses : [FIRMATA.version];
  }

  hear(frame: Frame): void {
    const [status = 0] = frame;
    if (status === this.order[this.next]) this.advance(frame);
    else if ((status & 0xf0) === FIRMATA.digital) this.contacts.push(frame);
    else if (status !== FIRMATA.version) Object.assign(this, { next: 0, unbroken: 0, contacts: [] });
  }

  private advance(frame: Frame): void {
    const { listener } = this;
    const isTrusted = this.unbroken >= ROUNDS_TO_TRUST;
    if (isTrusted) listener.onReading(frame);
    this.next = (this.next + 1) % this.order.length;
    if (this.next > 0) return;
    const contacts = this.contacts.splice(0);
    if (++this.unbroken === ROUNDS_TO_TRUST) listener.onTrust();
    if (!isTrusted) return;
    for (const report of contacts) listener.onContacts(report);
    listener.onRound();
  }
}
