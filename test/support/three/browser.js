// The built three.js entries in a real browser.

import { routeThree } from '../../../scripts/three-page.ts';

export { RENDERERS } from '../../../scripts/three-page.ts';

/** In the page: counts the shaders that any of the renderers compiles, and the textures that it holds. */
function countResources() {
  window.counts = { compiled: 0, textures: 0 };
  const spy = ({ prototype }, method, name, step) => {
    const original = prototype[method];
    prototype[method] = function (...parameters) {
      window.counts[name] += step;
      return original.apply(this, parameters);
    };
  };
  spy(WebGL2RenderingContext, 'compileShader', 'compiled', 1);
  spy(WebGL2RenderingContext, 'createTexture', 'textures', 1);
  spy(WebGL2RenderingContext, 'deleteTexture', 'textures', -1);
  spy(GPUDevice, 'createShaderModule', 'compiled', 1);
  spy(GPUDevice, 'createRenderPipeline', 'compiled', 1);
  spy(GPUDevice, 'createTexture', 'textures', 1);
  spy(GPUTexture, 'destroy', 'textures', -1);
}

/** Gives a function that runs its first argument in a new page, with the stage of stage.js and its second argument. */
export async function openStage(session, kind) {
  const before = (page) => routeThree(page, { support: 'test/support/three' });
  const page = await session.open({ before, wait: false });
  await page.evaluate(countResources);
  await page.evaluate(
    `import('/support/stage.js').then(async (m) => { window.stage = await m.makeStage('${kind}'); })`,
  );
  return (job, input) => page.evaluate(`(${job})(window.stage, ${JSON.stringify(input)})`);
}
