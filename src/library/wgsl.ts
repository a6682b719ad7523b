import radiometry from '../../shaders/optics/radiometry.wesl?raw';
import refraction from '../../shaders/optics/refraction.wesl?raw';
import shell from '../../shaders/optics/shell.wesl?raw';
import solver from '../../shaders/optics/solver.wesl?raw';

/** The solvers and their radiometry, to put in front of any shader. No bindings; every name is prefixed. */
export const specularWgsl: string = [solver, radiometry, shell, refraction]
  .join('\n')
  .replace(/^import [^;]*;\s*/gm, '');
