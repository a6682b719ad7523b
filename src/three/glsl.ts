import { glsl } from 'virtual:three-shaders';

/** The shaders in GLSL, with what shaders/host.wesl asks for. The arguments name an array of vec4 and a sampler2D. */
export function glslLibrary(table: string, atlas: string | undefined): string {
  // OpenGL counts rows from the bottom.
  const texel = `texelFetch(${atlas}, ivec2(texel.x, textureSize(${atlas}, 0).y - 1 - texel.y), 0).x`;
  return `
    vec4 caustics_table_entry(int index) { return ${table}[index]; }
    bool caustics_has_shadow_atlas() { return ${Boolean(atlas)}; }
    float caustics_shadow_texel(ivec2 texel) { return ${atlas ? texel : '0.0'}; }
    ${glsl}`;
}
