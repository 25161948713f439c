// All that the firmware asks of start.c.

/** Reads a register. */
export declare function peek(register: i32): i32;
export declare function poke(register: i32, value: i32): void;
/** Reads a byte of the table, from flash. */
export declare function flash(offset: i32): i32;
/** Keeps the C compiler from moving what an interrupt also uses across this point. */
export declare function fence(): void;
