/** A shader file's structs and whole-number constants. scripts/shader-layout.ts provides it. */
declare module '*.wesl?layout' {
  const layout: import('./layout.ts').ShaderLayout;
  export default layout;
}
