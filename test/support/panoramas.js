// Panoramas made from a formula, as files, and their integrals by plain sums. Nothing here comes from src/environment.

import { radians } from '../../src/optics/vector.ts';

/** Azimuth is from −z towards +x, and both angles are in degrees. */
export const towards = (azimuth, elevation) => [
  Math.cos(radians(elevation)) * Math.sin(radians(azimuth)),
  Math.sin(radians(elevation)),
  -Math.cos(radians(elevation)) * Math.cos(radians(azimuth)),
];

const cosine = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** `texels` are rows of [r, g, b], each the mean of `radiance(direction)` at grid × grid points. */
export function panorama(width, radiance, grid = 1) {
  const height = width / 2;
  const directionOf = (x, y) => towards((360 * x) / width - 180, 90 - (180 * y) / height);
  const texel = (x, y) => {
    const mean = [0, 0, 0];
    for (let k = 0; k < grid * grid; k++) {
      const value = radiance(directionOf(x + ((k % grid) + 0.5) / grid, y + (Math.floor(k / grid) + 0.5) / grid));
      for (const channel of [0, 1, 2]) mean[channel] += value[channel] / grid ** 2;
    }
    return mean;
  };
  const texels = Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => texel(x, y)));
  /** Of radiance times `weight(direction)`. */
  const integral = (weight) => {
    const sum = [0, 0, 0];
    texels.forEach((row, y) => {
      const size = (2 * Math.PI ** 2 * Math.sin((Math.PI * (y + 0.5)) / height)) / (width * height);
      row.forEach((value, x) => {
        const factor = size * weight(directionOf(x + 0.5, y + 0.5));
        for (const channel of [0, 1, 2]) sum[channel] += factor * value[channel];
      });
    });
    return sum;
  };
  const irradiance = (normal) => integral((direction) => Math.max(cosine(direction, normal), 0));
  return { width, height, texels, integral, irradiance };
}

export const clearSky = ([x, y]) => (y > 0 ? [0.3 + 0.2 * x, 0.5 - 0.2 * y, 0.9] : [0.1, 0.08, 0.05]);

/** A sky, and an even disc that gives this irradiance. */
export const withDisc = (sky, axis, diameter, irradiance) => {
  const edge = Math.cos(radians(diameter / 2));
  const disc = irradiance.map((value) => value / (2 * Math.PI * (1 - edge)));
  return (direction) => (cosine(direction, axis) > edge ? disc : sky(direction));
};

/** Flat Radiance RGBE. */
export function hdrFile({ width, height, texels }) {
  const bytes = texels.flat().flatMap((texel) => {
    const exponent = Math.floor(Math.log2(Math.max(...texel, 1e-30))) + 1;
    return [...texel.map((value) => Math.floor(value * 2 ** (8 - exponent))), exponent + 128];
  });
  return Buffer.concat([
    Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`),
    Buffer.from(bytes),
  ]);
}

/** Uncompressed OpenEXR in f32, which can hold any value. Each further attribute is a name, a type and bytes. */
export function exrFile({ width, height, texels }, attributes = []) {
  const integers = (...values) => Buffer.from(Int32Array.from(values).buffer);
  const floats = (values) => Buffer.from(Float32Array.from(values).buffer);
  const attribute = (name, type, value) => [Buffer.from(`${name}\0${type}\0`), integers(value.length), value];
  const channels = ['B', 'G', 'R'].flatMap((name) => [Buffer.from(`${name}\0`), integers(2, 0, 1, 1)]);
  const window = integers(0, 0, width - 1, height - 1);
  const header = Buffer.concat([
    integers(20000630, 2),
    ...attribute('channels', 'chlist', Buffer.concat([...channels, Buffer.of(0)])),
    ...attribute('compression', 'compression', Buffer.of(0)),
    ...attribute('dataWindow', 'box2i', window),
    ...attribute('displayWindow', 'box2i', window),
    ...attribute('lineOrder', 'lineOrder', Buffer.of(0)),
    ...attributes.flatMap((entry) => attribute(...entry)),
    Buffer.of(0),
  ]);
  const table = texels.map((_, y) => integers(header.length + 8 * height + y * (8 + 12 * width), 0));
  const rows = texels.flatMap((row, y) => [
    integers(y, 12 * width),
    ...[2, 1, 0].map((channel) => floats(row.map((texel) => texel[channel]))),
  ]);
  return Buffer.concat([header, ...table, ...rows]);
}

/** A JPEG with more segments at its start. Each is a marker and its content. */
export function withSegments(jpeg, ...segments) {
  const added = segments.flatMap(([marker, content]) => {
    const bytes = Buffer.from(content, 'latin1');
    return [Buffer.of(0xff, marker, (bytes.length + 2) >> 8, bytes.length + 2), bytes];
  });
  return Buffer.concat([jpeg.subarray(0, 2), ...added, jpeg.subarray(2)]);
}

export const gainMapXmp = (attributes = '', elements = '') => [
  0xe1,
  'http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/">' +
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
    `<rdf:Description xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0" ${attributes}>` +
    `${elements}</rdf:Description></rdf:RDF></x:xmpmeta>`,
];

/** From two JPEGs, and the segment with the gain map's metadata. */
export function ultraHdrFile(picture, map, metadata) {
  const second = withSegments(map, metadata);
  // The Multi-Picture Format's index: a TIFF directory with the version, the count, and each JPEG's size and offset.
  const firstWith = (size) => {
    const words = Buffer.from(Int32Array.of(0, 0x30000, size, 0, 0, 0, second.length, size - 10, 0).buffer).swap32();
    const tags = ['b00000070000000430313030', 'b00100040000000100000002', 'b00200070000002000000032'];
    const directory = Buffer.from(`4d4d002a000000080003${tags.join('')}`, 'hex');
    return withSegments(picture, [0xe2, Buffer.concat([Buffer.from('MPF\0'), directory, words])], gainMapXmp());
  };
  return Buffer.concat([firstWith(firstWith(0).length), second]);
}
