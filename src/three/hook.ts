// biome-ignore lint/suspicious/noExplicitAny: a hook serves methods of any signature.
type Method = (this: any, ...parameters: any[]) => any;

/**
 * Wraps a method of one object, and returns the function that undoes it. A method that the user assigns later is
 * wrapped in its turn, and may itself call the one that it replaced. `inner` is undefined if there was no method.
 */
export function hook<M extends Method>(object: object, key: string, wrap: (inner: M) => M): () => void {
  let isOwn = Object.hasOwn(object, key);
  let inner: M;
  let current: Method | undefined;

  const assign = (method: M): void => {
    const wrapped = wrap(method);
    const wrapper: Method = function (...parameters) {
      return (wrapper === current ? wrapped : method)?.apply(this, parameters);
    };
    // three.js tells programs apart by the text of onBeforeCompile.
    wrapper.toString = () => String(method);
    [inner, current] = [method, wrapper];
  };

  assign(Reflect.get(object, key));
  Object.defineProperty(object, key, {
    configurable: true,
    // WebGPURenderer copies a material's enumerable properties to its node material.
    enumerable: true,
    get: () => current,
    set(method: M) {
      isOwn = true;
      assign(method);
    },
  });
  return () => {
    current = undefined;
    Reflect.deleteProperty(object, key);
    if (isOwn) Reflect.set(object, key, inner);
  };
}
