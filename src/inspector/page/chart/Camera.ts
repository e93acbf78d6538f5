import { type Selection, select } from 'd3-selection';
import { type ZoomTransform, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { Box } from '../../../analysis/export/svg/Layout.js';

const MARGIN = 16;
const SMALLEST = 0.02;
const LARGEST_FIT = 1.25;
/** Smaller than this, text cannot be read. */
const READABLE = 0.62;

/** Which part of a drawing is seen. It moves by itself until a person has moved it. */
export class Camera {
  readonly #svg: SVGSVGElement;
  readonly #selection: Selection<SVGSVGElement, unknown, null, undefined>;
  readonly #zoom = zoom<SVGSVGElement, unknown>().scaleExtent([SMALLEST, 4]);
  /** Set once a person has moved it. */
  isHeld = false;

  constructor(svg: SVGSVGElement, content: SVGGElement) {
    this.#svg = svg;
    this.#zoom.on('zoom', ({ transform, sourceEvent }) => {
      content.setAttribute('transform', String(transform));
      if (sourceEvent) this.isHeld = true;
    });
    this.#selection = select(svg).call(this.#zoom);
  }

  /** Shows all of a drawing if that can be read, and otherwise the part around `focus`. */
  frame(whole: Box, focus: Box | undefined): void {
    const { clientWidth, clientHeight } = this.#svg;
    const fitting = this.#scaleFor(whole);
    if (fitting >= READABLE || !focus) {
      this.#moveTo(this.#centredOn(whole, fitting));
      return;
    }
    const scale = Math.max(READABLE, Math.min(this.#scaleFor(focus), (clientWidth - 2 * MARGIN) / whole.width, 0.9));
    const { x, y } = this.#centredOn(focus, scale);
    const within = (offset: number, room: number, size: number): number =>
      size * scale <= room
        ? (room - size * scale) / 2
        : Math.min(MARGIN, Math.max(offset, room - size * scale - MARGIN));
    this.#moveTo(
      zoomIdentity.translate(within(x, clientWidth, whole.width), within(y, clientHeight, whole.height)).scale(scale),
    );
  }

  zoomBy(factor: number): void {
    this.isHeld = true;
    this.#zoom.scaleBy(this.#selection, factor);
  }

  panBy(x: number, y: number): void {
    const { k } = zoomTransform(this.#svg);
    this.isHeld = true;
    this.#zoom.translateBy(this.#selection, x / k, y / k);
  }

  #scaleFor({ width, height }: Box): number {
    const { clientWidth, clientHeight } = this.#svg;
    return Math.max(
      SMALLEST,
      Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height, LARGEST_FIT),
    );
  }

  #centredOn({ x, y, width, height }: Box, scale: number): ZoomTransform {
    const { clientWidth, clientHeight } = this.#svg;
    return zoomIdentity
      .translate(clientWidth / 2, clientHeight / 2)
      .scale(scale)
      .translate(-x - width / 2, -y - height / 2);
  }

  #moveTo(transform: ZoomTransform): void {
    this.#zoom.transform(this.#selection, transform);
  }
}
