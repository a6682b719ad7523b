// WGSL has no imports, so each pass is the files that it needs, joined.

import chain from '../../shaders/chain.wgsl?raw';
import develop from '../../shaders/develop.wgsl?raw';
import emission from '../../shaders/emission.wgsl?raw';
import fullscreen from '../../shaders/fullscreen.wgsl?raw';
import glare from '../../shaders/glare.wgsl?raw';
import glareStrength from '../../shaders/glare-strength.wgsl?raw';
import glints from '../../shaders/glints.wgsl?raw';
import haze from '../../shaders/haze.wgsl?raw';
import intersection from '../../shaders/intersection.wgsl?raw';
import lighting from '../../shaders/lighting.wgsl?raw';
import medium from '../../shaders/medium.wgsl?raw';
import paper from '../../shaders/paper.wgsl?raw';
import probe from '../../shaders/probe.wgsl?raw';
import sky from '../../shaders/sky.wgsl?raw';
import surface from '../../shaders/surface.wgsl?raw';
import terrain from '../../shaders/terrain.wgsl?raw';
import trace from '../../shaders/trace.wgsl?raw';
import vector from '../../shaders/vector.wgsl?raw';
import world from '../../shaders/world.wgsl?raw';
import { specularWgsl } from '../library/wgsl.ts';
import { constantsWgsl } from './constants.ts';

/** Everything that has a twin in src/optics. It has no bindings. */
export const opticsWgsl = [specularWgsl, vector, paper, chain, emission, medium, terrain].join('\n');

/** The scene, and how light moves in it. */
export const transportWgsl = [constantsWgsl, opticsWgsl, world, intersection, surface, sky, lighting].join('\n');

const display = [constantsWgsl, vector, world];

export const SHADERS = {
  glints: [transportWgsl, glareStrength, glints].join('\n'),
  trace: [transportWgsl, haze, fullscreen, trace].join('\n'),
  develop: [...display, fullscreen, develop].join('\n'),
  glare: [...display, glareStrength, glare].join('\n'),
  probe: [opticsWgsl, probe].join('\n'),
};
