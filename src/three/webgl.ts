// alhazen/three: caustics for WebGLRenderer, by additions to the fragment shaders of its built-in materials.

import { type Material, MeshBasicMaterial, type Scene } from 'three';
import { type Caustics, causticsFor } from './caustics.ts';
import { glslLibrary } from './glsl.ts';
import { hook } from './hook.ts';
import type { Features, Kind } from './patches.ts';
import type { CausticsOptions } from './survey.ts';
import { TABLE_VECTORS } from './table.ts';

export type { Caustics, CausticsOptions };

const table = new Float32Array(4 * TABLE_VECTORS);

const MAIN = /^[ \t]*void\s+main\s*\(/m;
/** Any of these follows the direct lights. The user's onBeforeCompile may have replaced some. */
const AFTER_LIGHTS = /^[ \t]*#include <(lights_fragment_maps|lights_fragment_end|aomap_fragment)>/m;

const DECLARATIONS = `
  uniform vec4 causticsTable[${TABLE_VECTORS}];
  uniform highp sampler2D causticsAtlas;
  vec3 causticsToWorld(vec3 direction) { return direction * mat3(viewMatrix); }
  vec3 causticsWorldPoint(vec3 point) { return causticsToWorld(point - viewMatrix[3].xyz); }
`;

/** Shades a light as before, but keeps its highlight off the balls that have its glint. */
const WITHOUT_HIGHLIGHTS = `
  void causticsDirect(
    const in IncidentLight light, const in vec3 point, const in vec3 normal, const in vec3 viewDir,
    const in vec3 clearcoatNormal, const in PhysicalMaterial material, inout ReflectedLight reflectedLight
  ) {
    vec3 specular = reflectedLight.directSpecular;
    RE_Direct(light, point, normal, viewDir, clearcoatNormal, material, reflectedLight);
    if (caustics_has_glint(causticsWorldPoint(point), causticsToWorld(normal), causticsToWorld(light.direction))) {
      reflectedLight.directSpecular = specular;
    }
  }
  #undef RE_Direct
  #define RE_Direct causticsDirect
`;

const shadeEach = (kind: Kind): string => `{
  ivec2 range = caustics_pair_range(${kind === 'glass'});
  if (range.x < range.y) do {
    mat3 light = caustics_incident_light(range.x, point, facing, dx, dy, receiveShadow, ${kind === 'glass'});
    RE_Direct(
      IncidentLight(light[1], mat3(viewMatrix) * light[0], true),
      geometryPosition, geometryNormal, geometryViewDir, geometryClearcoatNormal, material, reflectedLight
    );
  } while (++range.x < range.y);
}`;

const addGlints = (isGlass: boolean): string => `
  vec4 viewer = isOrthographic ? vec4(causticsToWorld(vec3(0, 0, 1)), 0) : vec4(causticsWorldPoint(vec3(0)), 1);
  reflectedLight.directSpecular += caustics_glints(point, facing, viewer, ${isGlass});`;

const lighting = ({ lights, glints }: Features): string => `{
  vec3 point = causticsWorldPoint(geometryPosition);
  vec3 facing = causticsToWorld(geometryNormal);
  vec3 dx = causticsToWorld(dFdx(geometryPosition));
  vec3 dy = causticsToWorld(dFdy(geometryPosition));
  ${lights.map(shadeEach).join('')}
  ${glints.length > 0 ? addGlints(glints.includes('glass')) : ''}
}`;

function patch(material: Material, features: Features): () => void {
  return hook<Material['onBeforeCompile']>(material, 'onBeforeCompile', (inner) => (shader, renderer) => {
    inner.call(material, shader, renderer);
    // The user may have given this material the callback of another that is patched.
    if (shader.fragmentShader.includes(DECLARATIONS)) return;
    if (!AFTER_LIGHTS.test(shader.fragmentShader)) {
      const name = material.name || material.type;
      console.warn(`addCaustics: "${name}" gets no caustics, as its shader lacks #include <lights_fragment_end>.`);
      return;
    }
    const library = glslLibrary('causticsTable', features.shadowAtlas && 'causticsAtlas');
    shader.uniforms.causticsTable = { value: table };
    shader.uniforms.causticsAtlas = { value: features.shadowAtlas };
    shader.fragmentShader = shader.fragmentShader
      .replace(MAIN, `${DECLARATIONS}${library}${features.glints.length > 0 ? WITHOUT_HIGHLIGHTS : ''}\n$&`)
      .replace(AFTER_LIGHTS, `${lighting(features)}\n$&`);
  });
}

function depthMaterial(): Material {
  const material = new MeshBasicMaterial();
  material.onBeforeCompile = (shader) => {
    const output = 'gl_FragColor = vec4(gl_FragCoord.w);';
    shader.fragmentShader = shader.fragmentShader.replace('#include <dithering_fragment>', output);
  };
  return material;
}

function check(renderer: object): void {
  if ('isWebGLRenderer' in renderer) return;
  throw new Error("addCaustics: 'alhazen/three' is for WebGLRenderer. For this one, import 'alhazen/three/webgpu'.");
}

const add = causticsFor({ check, table, patch, depthMaterial });

/** Adds the exact caustics and glints of the scene's metal and glass balls, in every frame that WebGLRenderer draws. */
export function addCaustics(scene: Scene, options: CausticsOptions = {}): Caustics {
  return add(scene, options);
}
