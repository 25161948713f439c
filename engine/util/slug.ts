/** Free text as one word for an address or a file name: "Release time (s)" is release-time-s. */
export function slug(text: string): string {
  const lowerCase = text.normalize().toLowerCase();
  return (lowerCase.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("-");
}
