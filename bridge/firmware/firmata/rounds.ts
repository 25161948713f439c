// Separates a Firmata board's reports from noise that looks like them. The board reports its analog pins in order,
// round after round, so a report is trusted only within an unbroken round. The rounds also serve as the board's clock.
import { FIRMATA, type FirmataMessage } from "../../protocols/firmata.js";

interface RoundListener {
  onReading(frame: FirmataMessage): void;
  onContacts(frame: FirmataMessage): void;
  onRound(): void;
  /** Called when reports are trusted again. Some may have been lost before. */
  onTrust(): void;
}

const ROUNDS_TO_TRUST = 2;

export class RoundTracker {
  private readonly order: readonly number[];
  private next = 0;
  private unbrokenRounds = 0;
  /** Digital reports wait for the end of their round. Analog ones need not: a pot ignores a single spike. */
  private contacts: FirmataMessage[] = [];

  /** With no analog `channels`, each answer to a version query counts as a round. */
  constructor(
    channels: readonly number[],
    private readonly listener: RoundListener,
  ) {
    const statuses = channels.map((channel) => FIRMATA.analog + channel).sort((a, b) => a - b);
    this.order = statuses.length > 0 ? statuses : [FIRMATA.version];
  }

  receive(frame: FirmataMessage): void {
    const [status = 0] = frame;
    if (status === this.order[this.next]) this.advance(frame);
    else if ((status & 0xf0) === FIRMATA.digital) this.contacts.push(frame);
    else if (status !== FIRMATA.version) Object.assign(this, { next: 0, unbrokenRounds: 0, contacts: [] });
  }

  private advance(frame: FirmataMessage): void {
    const { listener } = this;
    const isTrusted = this.unbrokenRounds >= ROUNDS_TO_TRUST;
    if (isTrusted) listener.onReading(frame);
    this.next = (this.next + 1) % this.order.length;
    if (this.next > 0) return;
    const contacts = this.contacts.splice(0);
    if (++this.unbrokenRounds === ROUNDS_TO_TRUST) listener.onTrust();
    if (!isTrusted) return;
    for (const report of contacts) listener.onContacts(report);
    listener.onRound();
  }
}
