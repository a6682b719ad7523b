// Provided by scripts/wgsl-plugin.ts.
declare module '*.wgsl?layout' {
  const layout: import('./layout.ts').ShaderLayout;
  export default layout;
}
