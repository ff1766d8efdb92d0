import { STRUCTS } from "./wire";

export type StructName = keyof typeof STRUCTS;

/** Each field's offset, and the whole struct's size, in 32-bit words. */
type Layout<Name extends StructName> = Readonly<
  Record<keyof (typeof STRUCTS)[Name] | "words", number>
>;

/** Everything but a u32 is aligned to 8 bytes, and so is the end of each struct. */
function layOutAll(): Record<string, Record<string, number>> {
  const layouts: Record<string, Record<string, number>> = {};
  for (const [name, fields] of Object.entries(STRUCTS)) {
    const offsets: [string, number][] = [];
    let words = 0;
    for (const [field, type] of Object.entries<string>(fields)) {
      if (type !== "u32") words += words % 2;
      offsets.push([field, words]);
      words += type === "u32" ? 1 : (layouts[type]?.words ?? 2);
    }
    layouts[name] = Object.fromEntries([...offsets, ["words", words + (words % 2)]]);
  }
  return Object.fromEntries(Object.entries(layouts));
}

export const LAYOUT = layOutAll() as { readonly [Name in StructName]: Layout<Name> };
