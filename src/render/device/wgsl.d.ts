// Provided by scripts/wgsl/plugin.ts.

/** The file with as much of its imports as it uses, ready to compile. */
declare module '*.wgsl?linked' {
  const shader: import('./shader.ts').Shader;
  export default shader;
}

/** The file's own structs and whole-number constants. */
declare module '*.wgsl?layout' {
  const layout: import('./layout.ts').ShaderLayout;
  export default layout;
}

/** The file and all its imports, comments included. */
declare module '*.wgsl?plain' {
  const source: string;
  export default source;
}
