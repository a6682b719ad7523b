/** The shaders of src/three/shaders, linked with the solvers. scripts/three-shaders.ts provides them. */
declare module 'virtual:three-shaders' {
  export const glsl: string;
  /** The constants that the host code shares with them. Those of table.wesl: */
  export const HEADER_VECTORS: number;
  export const MAX_LOBES: number;
  export const LOBE_VECTORS: number;
  export const MAX_BALLS: number;
  export const BALL_VECTORS: number;
  export const PAIR_VECTORS: number;
  export const GLASS: number;
  export const MIRROR: number;
  export const BLURRED: number;
  export const ENVIRONMENT: number;
  export const SHADOW_ATLAS: number;
  export const GLINTS: number;
  export const GLASS_GLINTS: number;
  export const DISPERSION: number;
  export const PUNCTUAL_LIGHT: number;
  export const AREA_LIGHT: number;
  export const ENVIRONMENT_SUN: number;
  export const FILM_OPACITY: number;
  /** Of shadows.wesl: */
  export const TILE_SIZE: number;
  export const ATLAS_COLUMNS: number;
  export const DISTANT_RADII: number;
  /** Of blurred.wesl: */
  export const BLUR_SLOTS: number;
  export const HIDDEN_SLOT: number;
  export const METAL_SLOT: number;
  export const BLUR_LEVELS: number;
  export const LEAST_BLUR: number;
  export const BLUR_STEP: number;
}

declare module 'virtual:three-shaders/wgsl' {
  export const wgsl: string;
}
