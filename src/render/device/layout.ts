// Writes and reads WGSL structs at the offsets that the shader source gives them.

export interface StructLayout {
  size: number;
  fields: Record<string, { word: number; unsigned?: boolean; struct?: StructLayout }>;
}

export interface ShaderLayout {
  structs: Record<string, StructLayout>;
  constants: Record<string, number>;
}

export type Fields = { [name: string]: number | boolean | ArrayLike<number> | Fields };

/** An array of structs. Fields that a record leaves out are zero. */
export function pack(layout: StructLayout, records: Fields[]): ArrayBuffer {
  const bytes = new ArrayBuffer(layout.size * records.length);
  const [floats, words] = [new Float32Array(bytes), new Uint32Array(bytes)];
  const write = ({ fields }: StructLayout, record: Fields, start: number): void => {
    for (const name in record) {
      if (!(name in fields)) throw new Error(`The shader's struct has no field "${name}"`);
      const [value, { word, unsigned, struct }] = [record[name], fields[name]];
      const target = unsigned ? words : floats;
      if (struct) write(struct, value as Fields, start + word);
      else if (typeof value === 'object') target.set(value as ArrayLike<number>, start + word);
      else target[start + word] = Number(value);
    }
  };
  for (const [index, record] of records.entries()) write(layout, record, (index * layout.size) / 4);
  return bytes;
}

/** The first `count` numbers of one field of the struct at `index`. */
export function unpack(layout: StructLayout, bytes: ArrayBuffer, index: number, name: string, count: number): number[] {
  const { word, unsigned } = layout.fields[name];
  return [...new (unsigned ? Uint32Array : Float32Array)(bytes, index * layout.size + 4 * word, count)];
}
