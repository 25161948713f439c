/** What a Mackie unit would be showing after the bytes that it has been sent. It shares no code with the bridge. */
export class MackieUnit {
  /** The complete messages received so far. */
  messages = [];
  faders = [];
  leds = [];
  rings = [];
  meters = [];
  overloads = [];
  colors = [];
  lcd = Array(112).fill(" ");
  #pending = [];
  #status;
  #values = new Map();

  receive(bytes) {
    for (const byte of bytes) {
      const message = this.#pending;
      // ALSA leaves out a status that repeats.
      if (message.length === 0 && byte < 0x80) message.push(this.#status);
      message.push(byte);
      this.#status = message[0];
      const isWhole =
        message[0] === 0xf0 ? byte === 0xf7 : message.length === ([0xc, 0xd].includes(message[0] >> 4) ? 2 : 3);
      if (!isWhole) continue;
      this.#pending = [];
      this.messages.push(message);
      this.#apply(message);
    }
  }

  /** The eight cells of a row. */
  row(index) {
    return Array.from({ length: 8 }, (_, strip) =>
      this.lcd
        .slice(index * 56 + strip * 7)
        .slice(0, 7)
        .join("")
        .trim(),
    );
  }

  /** The seven-segment digits from the control change `first` up, as they read from the left. */
  digits(first, count) {
    const codes = Array.from({ length: count }, (_, place) => this.last(0xb0, first + place)).reverse();
    return String.fromCharCode(...codes.map((code) => (code < 0x20 ? code + 0x40 : code))).trim();
  }

  /** The value that a note or control change last had, on any device. */
  last(status, number) {
    return this.#values.get(status * 128 + number);
  }

  /** Clears the received messages, and returns those with this status, or all of them. */
  take(status) {
    return this.messages.splice(0).filter(([first]) => status === undefined || first === status);
  }

  takeBytes = () => Buffer.from(this.take().flat());

  #apply([status, first, second, ...rest]) {
    this.#values.set(status * 128 + first, second);
    if (status >> 4 === 0xe) this.faders[status & 0xf] = first + second * 128;
    else if (status === 0x90) this.leds[first] = second;
    else if (status === 0xb0) this.rings[first - 0x30] = second;
    else if (status === 0xd0 && (first & 0xf) >= 0xe) this.overloads[first >> 4] = (first & 0xf) === 0xe;
    else if (status === 0xd0) this.meters[first >> 4] = first & 0xf;
    else if (status === 0xf0 && rest[2] === 0x72) this.colors = rest.slice(3, -1);
    else if (status === 0xf0 && rest[2] === 0x12) {
      const text = rest.slice(4, -1).map((code) => String.fromCharCode(code));
      this.lcd.splice(rest[3], text.length, ...text);
    }
  }
}

export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
export const toHex = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase().replace(/..\B/g, "$& ");
