// Writes the structs of shaders. Their layouts come from the WGSL, by importing it with `?layout`.

/** The offset of each member, and the size, in 32-bit words. */
export type Layout<Member extends string> = Readonly<Record<Member | 'words', number>>;

/** A struct with these unsigned members, and zeros in the others. */
export function pack<Member extends string>(
  layout: Layout<Member>,
  values: { readonly [Name in NoInfer<Member>]?: number },
): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(layout.words);
  for (const name of Object.keys(values) as Member[]) words[layout[name]] = values[name]!;
  return words;
}
