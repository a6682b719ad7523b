// The additions to the shaders of WebGLRenderer's materials.

import { ENVIRONMENT, GLINTS } from 'virtual:three-shaders';
import { type Material, ShaderChunk, type WebGLProgramParametersWithUniforms } from 'three';
import { glslLibrary } from './glsl.ts';
import { hook } from './hook.ts';
import { type Features, hasPart } from './patches.ts';
import { TABLE_VECTORS } from './table.ts';
import { Warnings } from './warnings.ts';

type Shader = WebGLProgramParametersWithUniforms;

export const table = new Float32Array(4 * TABLE_VECTORS);
const warnings = new Warnings();

/** The words that the additions need in each of three.js's chunks. */
const NEEDED = {
  meshphysical_frag: ['#include <lights_fragment_maps>', '#include <dithering_fragment>', 'diffuseColor'],
  meshlambert_frag: ['#include <lights_fragment_maps>'],
  meshphong_frag: ['#include <lights_fragment_maps>'],
  meshtoon_frag: ['#include <lights_fragment_maps>'],
  meshbasic_frag: ['#include <dithering_fragment>'],
  shadow_frag: ['uniform float opacity;'],
  common: [
    'struct IncidentLight{vec3 color;vec3 direction;bool visible;}',
    'vec3 directDiffuse;',
    'vec3 directSpecular;',
  ],
  lights_pars_begin: ['uniform bool receiveShadow;'],
  lights_fragment_begin: [
    'RE_Direct(directLight,geometryPosition,geometryNormal,geometryViewDir,geometryClearcoatNormal,material,reflectedLight)',
  ],
  lights_physical_fragment: [
    'PhysicalMaterial material;',
    'material.roughness',
    'material.clearcoatRoughness',
    'metalnessFactor',
  ],
  lights_physical_pars_fragment: ['void RE_Direct_Physical('],
  lights_fragment_maps: ['getIBLIrradiance(geometryNormal)'],
  envmap_common_pars_fragment: ['uniform float envMapIntensity;'],
  envmap_physical_pars_fragment: [
    'getIBLRadiance(const in vec3 viewDir,const in vec3 normal,const in float roughness)',
  ],
  project_vertex: ['vec4 mvPosition'],
};

const chunk = (name: string): string => Reflect.get(ShaderChunk, name) ?? '';
const squeezed = (code: string): string => code.replace(/\s/g, '');

export const missing = (): string[] =>
  Object.entries(NEEDED).flatMap(([name, needs]) =>
    needs
      .filter((words) => !squeezed(chunk(name)).includes(squeezed(words)))
      .map((words) => `\`${words}\` in ShaderChunk.${name}`),
  );

const MAIN = /^[ \t]*void\s+main\s*\(/m;
const END_OF_MAIN = /}\s*$/;
/** Any of these follows the direct lights. The user's onBeforeCompile may have replaced some. */
const AFTER_LIGHTS = /^[ \t]*#include <(lights_fragment_maps|lights_fragment_end|aomap_fragment)>/m;
/** A catcher's colour is complete here, and in the canvas's colour space. */
const AFTER_COLOR = /#include <fog_fragment>|}\s*$/;

// A camera may be scaled, as in an XR rig, so the view matrix's transpose need not be its inverse.
const DECLARATIONS = `
  uniform vec4 causticsTable[${TABLE_VECTORS}];
  uniform highp sampler2D causticsAtlas;
  uniform highp sampler3D causticsBlur;
  vec3 causticsToWorld(vec3 vector) { return vector * mat3(viewMatrix) / dot(viewMatrix[0].xyz, viewMatrix[0].xyz); }
  vec3 causticsDirection(vec3 direction) { return normalize(direction * mat3(viewMatrix)); }
  vec3 causticsPoint(vec3 point) { return causticsToWorld(point - viewMatrix[3].xyz); }
  mat4 causticsSurface(vec3 point, vec3 normal, float roughness, bool receivesShadow) {
    return mat4(
      causticsPoint(point), receivesShadow, causticsDirection(normal), roughness,
      causticsToWorld(dFdx(point)), 0, causticsToWorld(dFdy(point)), 0
    );
  }
`;

/** Shades a light as before, but takes its highlight off the balls that have its glint. */
const WITHOUT_HIGHLIGHTS = `
  void causticsDirect(
    const in IncidentLight light, const in vec3 point, const in vec3 normal, const in vec3 viewDir,
    const in vec3 clearcoatNormal, const in PhysicalMaterial material, inout ReflectedLight reflectedLight
  ) {
    vec3 before = reflectedLight.directSpecular;
    RE_Direct(light, point, normal, viewDir, clearcoatNormal, material, reflectedLight);
    float share = caustics_highlight_share(
      causticsPoint(point), causticsDirection(normal), causticsDirection(light.direction)
    );
    reflectedLight.directSpecular = before + share * (reflectedLight.directSpecular - before);
  }
  #undef RE_Direct
  #define RE_Direct causticsDirect
`;

/** Without a punctual light, three.js leaves this factor of a highlight unset. */
const compensation = (): string =>
  chunk('lights_fragment_begin').includes('material.multiScatteringCompensation')
    ? 'material.multiScatteringCompensation = max(material.multiScatteringCompensation, 1.0);'
    : '';

/** The names start with "caustics", since they share `main` with three.js's and the user's. */
const surface = (): string => `
  float causticsRoughness = 1.0;
  float causticsSky = 0.0;
  vec3 causticsAlbedo = diffuseColor.rgb;
  bool causticsTakesArea = false;
  #ifdef STANDARD
    causticsRoughness = material.roughness;
    causticsAlbedo *= 1.0 - metalnessFactor;
    causticsTakesArea = true;
    ${compensation()}
  #endif
  #ifdef USE_CLEARCOAT
    if (material.clearcoat > 0.0) causticsRoughness = min(causticsRoughness, material.clearcoatRoughness);
  #endif
  #if defined(USE_ENVMAP) && (defined(ENVMAP_TYPE_CUBE_UV) || defined(ENVMAP_TYPE_PMREM))
    causticsSky = envMapIntensity;
  #endif
  mat4 causticsHere = causticsSurface(geometryPosition, geometryNormal, causticsRoughness, receiveShadow);`;

const shade = (direct: string): string => `
  mat3 causticsLight = caustics_incident_light(
    causticsHere, causticsDirection(geometryViewDir), causticsTakesArea, causticsSky
  );
  ${direct}(
    IncidentLight(causticsLight[1], normalize(mat3(viewMatrix) * causticsLight[0]), true),
    geometryPosition, geometryNormal, geometryViewDir, geometryClearcoatNormal, material, reflectedLight
  );
  reflectedLight.directDiffuse = max(reflectedLight.directDiffuse + causticsLight[2] * causticsAlbedo / PI, 0.0);`;

const ADD_GLINTS = `
  reflectedLight.directSpecular += caustics_glints(
    causticsHere[0].xyz, causticsHere[1].xyz,
    isOrthographic ? vec4(causticsDirection(vec3(0, 0, 1)), 0) : vec4(causticsPoint(vec3(0)), 1)
  );`;

/**
 * Changes the environment's light where three.js next asks for it. The macros can call the functions that they are
 * named after. The balls shade a rough surface's reflection too, since it gathers from as wide as its diffuse light.
 */
const CHANGE_ENVIRONMENT = `
  mat3 causticsChange = caustics_environment_change(causticsHere, causticsSky);
  #define getIBLIrradiance(n) caustics_changed_irradiance(getIBLIrradiance(n), causticsChange)
  #define getIBLRadiance(v, n, r) (getIBLRadiance(v, n, r) * mix(vec3(1), causticsChange[0], r))`;

function patchLit(shader: Shader, features: Features, library: string): void {
  const lighting = [
    surface(),
    shade(hasPart(features, GLINTS) ? 'RE_Direct_Physical' : 'RE_Direct'),
    hasPart(features, GLINTS) ? ADD_GLINTS : '',
    hasPart(features, ENVIRONMENT) ? CHANGE_ENVIRONMENT : '',
  ];
  shader.fragmentShader = shader.fragmentShader
    .replace(MAIN, `${library}${hasPart(features, GLINTS) ? WITHOUT_HIGHLIGHTS : ''}\n$&`)
    .replace(AFTER_LIGHTS, `${lighting.join('')}\n$&`);
}

function patchCatcher(shader: Shader, { receiver }: Features, library: string): void {
  const varying = 'varying vec3 causticsView;\n';
  const hasOwn = shader.vertexShader.includes('#include <project_vertex>');
  shader.vertexShader = (varying + shader.vertexShader).replace(
    END_OF_MAIN,
    `causticsView = (${hasOwn ? 'mvPosition' : 'modelViewMatrix * vec4(position, 1)'}).xyz;\n}`,
  );
  const here = 'causticsSurface(causticsView, cross(dFdx(causticsView), dFdy(causticsView)), 1.0, true)';
  shader.fragmentShader = shader.fragmentShader
    .replace(MAIN, `${varying}${library}\n$&`)
    .replace(
      AFTER_COLOR,
      `gl_FragColor = caustics_caught(gl_FragColor, opacity, ${receiver !== 'catcher'}, ${here});\n$&`,
    );
}

export function patch(material: Material, features: Features): () => void {
  const { receiver, parts, shadowAtlas, blurTable } = features;
  return hook<Material['onBeforeCompile']>(material, 'onBeforeCompile', (inner) => (shader, renderer) => {
    inner.call(material, shader, renderer);
    // The user may have given this material the callback of another that is patched.
    if (shader.fragmentShader.includes(DECLARATIONS)) return;
    if (receiver === 'lit' && !AFTER_LIGHTS.test(shader.fragmentShader)) {
      const name = material.name || material.type;
      warnings.tell(`"${name}" gets no caustics, as its shader lacks #include <lights_fragment_end>.`);
      return;
    }
    // A phone would run the solver, and the positions that it starts from, in 16 bits.
    shader.precision = 'highp';
    shader.uniforms.causticsTable = { value: table };
    shader.uniforms.causticsAtlas = { value: shadowAtlas };
    shader.uniforms.causticsBlur = { value: blurTable };
    const names = {
      table: 'causticsTable',
      shadowAtlas: shadowAtlas && 'causticsAtlas',
      blurTable: blurTable && 'causticsBlur',
    };
    (receiver === 'lit' ? patchLit : patchCatcher)(shader, features, DECLARATIONS + glslLibrary(parts, names));
  });
}
