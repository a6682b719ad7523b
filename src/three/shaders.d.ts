/** The shaders of src/three/shaders, linked with the solvers. scripts/three-shaders.ts provides them. */
declare module 'virtual:three-shaders' {
  export const wgsl: string;
  export const glsl: string;
  /** The whole-number constants that the host code shares with them. */
  export const MAX_BALLS: number;
  export const PAIR_VECTORS: number;
  export const TILE_SIZE: number;
  export const ATLAS_COLUMNS: number;
  export const DISTANT_RADII: number;
}
