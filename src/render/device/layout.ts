// Writes and reads flat WGSL structs at the offsets that the shader source gives them.

export interface StructLayout {
  size: number;
  fields: Record<string, { word: number; unsigned: boolean }>;
}

export interface ShaderLayout {
  structs: Record<string, StructLayout>;
  constants: Record<string, number>;
}

export type Fields = Record<string, number | boolean | ArrayLike<number>>;

/** An array of structs. Fields that a record leaves out are zero. */
export function pack({ size, fields }: StructLayout, records: Fields[]): ArrayBuffer {
  const bytes = new ArrayBuffer(size * records.length);
  const [floats, words] = [new Float32Array(bytes), new Uint32Array(bytes)];
  records.forEach((record, index) => {
    for (const name in record) {
      if (!(name in fields)) throw new Error(`The shader's struct has no field "${name}"`);
      const [value, target, at] = [
        record[name],
        fields[name].unsigned ? words : floats,
        (index * size) / 4 + fields[name].word,
      ];
      if (typeof value !== 'object') target[at] = Number(value);
      else for (let n = 0; n < value.length; n++) target[at + n] = value[n];
    }
  });
  return bytes;
}

/** The first `count` numbers of one field of the struct at `index`. */
export function unpack(layout: StructLayout, bytes: ArrayBuffer, index: number, name: string, count: number): number[] {
  const { word, unsigned } = layout.fields[name];
  return [...new (unsigned ? Uint32Array : Float32Array)(bytes, index * layout.size + 4 * word, count)];
}
