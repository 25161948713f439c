/** A logger that collects its entries in `lines`. */
export function testLogger() {
  const lines = [];
  return { lines, note: (line) => lines.push(line), warn: (line) => lines.push(`warning: ${line}`) };
}
