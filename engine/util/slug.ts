/** Free text as one word for an address or a file name: "Release time (s)" is release-time-s. */
export function slug(text: string): string {
  return (
    text
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  ).join("-");
}
