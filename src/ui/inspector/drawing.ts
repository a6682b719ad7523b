// Angles here are anticlockwise on the screen, whose y points down.

import type { Pixel } from '../../scene/camera.ts';
import { polyline, svg } from '../dom.ts';

export type Role = 'source' | 'observer';
export const ROLES: Role[] = ['source', 'observer'];

/** Where a pointer is, in a figure's own units. */
export function inFigure(figure: SVGSVGElement, { clientX, clientY }: PointerEvent): Pixel {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(figure.getScreenCTM()?.inverse());
  return [x, y];
}

export const polar = ([x, y]: Pixel, angle: number, radius: number): Pixel => [
  x + radius * Math.cos(angle),
  y - radius * Math.sin(angle),
];

export const label = ([x, y]: Pixel, text: string, className = ''): SVGTextElement =>
  svg('text', { x: x.toFixed(1), y: y.toFixed(1), class: className }, text);

export const dot = ([cx, cy]: Pixel, r: number, className: string): SVGCircleElement =>
  svg('circle', { cx, cy, r, class: className });

/** A filled angle. */
export function wedge(apex: Pixel, from: number, to: number, radius: number, className: string): SVGElement {
  const arc = Array.from({ length: 17 }, (_, step) => polar(apex, from + ((to - from) * step) / 16, radius));
  return polyline(`wedge ${className}`, [apex, ...arc, apex]);
}
