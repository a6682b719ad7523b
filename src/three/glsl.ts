import { glsl } from 'virtual:three-shaders';

/** What a material's shader calls its inputs: an array of vec4, a sampler2D and a sampler3D. */
export interface Names {
  table: string;
  shadowAtlas: string | undefined;
  blurTable: string | undefined;
}

/** The shaders in GLSL, with what shaders/host.wesl asks for. */
export function glslLibrary(parts: number, { table, shadowAtlas: atlas, blurTable }: Names): string {
  // OpenGL counts rows from the bottom.
  const texel = `texelFetch(${atlas}, ivec2(texel.x, textureSize(${atlas}, 0).y - 1 - texel.y), 0).x`;
  return `
    int caustics_compiled_parts() { return ${parts}; }
    vec4 caustics_table_entry(int index) { return ${table}[index]; }
    float caustics_shadow_texel(ivec2 texel) { return ${atlas ? texel : '0.0'}; }
    vec4 caustics_blur_sample(vec3 place) { return ${blurTable ? `textureLod(${blurTable}, place, 0.0)` : 'vec4(0)'}; }
    ${glsl}`;
}
