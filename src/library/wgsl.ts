import source from '../../shaders/optics/published.wgsl?plain';

/** The solvers and their radiometry, to put in front of any shader. No bindings; every name is prefixed. */
export const specularWgsl: string = source;
