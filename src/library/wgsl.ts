import radiometry from '../../shaders/radiometry.wgsl?raw';
import solver from '../../shaders/solver.wgsl?raw';

/** The solver and its radiometry, to put in front of any shader. No bindings; every name is prefixed. */
export const specularWgsl: string = `${solver}\n${radiometry}\n`;
