import source from '../../shaders/optics/radiometry.wgsl?plain';

/** The solver and its radiometry, to put in front of any shader. No bindings; every name is prefixed. */
export const specularWgsl: string = source;
