/** A failure of the GPU or the browser, in words for the person at the page. */
export class GpuFault extends Error {
  override name = 'GpuFault';
}

export interface Hardware {
  device: GPUDevice;
  adapterName: string;
}

export async function openDevice(): Promise<Hardware> {
  if (!isSecureContext) {
    throw new GpuFault(
      'This page came over plain HTTP, and browsers offer WebGPU only on secure pages. Open it with https://, or at localhost.',
    );
  }
  if (!navigator.gpu) {
    throw new GpuFault(
      'This browser has no WebGPU. Open the page in a current Chrome, Edge, Safari or Firefox. On Linux, WebGPU may first need switching on in the browser’s flags.',
    );
  }
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    throw new GpuFault(
      'This browser has WebGPU, but found no graphics adapter that it may use. Switch on hardware acceleration in its settings, update the graphics driver, and restart the browser.',
    );
  }
  const device = await adapter.requestDevice({ label: 'alhazen' }).catch((error: Error) => {
    throw new GpuFault(`The graphics adapter gave no device (${error.message}). Restart the browser.`);
  });
  const { vendor, architecture, description } = adapter.info ?? {};
  const adapterName = [vendor, architecture, description].filter(Boolean).join(' ') || 'unnamed adapter';
  return { device, adapterName };
}
