import { h } from './dom.js';

/** Pans and zooms a layer of an SVG, by pointer, wheel, buttons and keys. */
export class Camera {
  #view = { x: 10, y: 10, scale: 1 };

  constructor(
    private readonly svg: HTMLElement,
    private readonly layer: HTMLElement,
  ) {
    let last: PointerEvent | undefined;
    svg.addEventListener('pointerdown', (event) => (last = event));
    svg.addEventListener('pointermove', (event) => {
      if (last && event.buttons === 1) this.#move(event.clientX - last.clientX, event.clientY - last.clientY);
      last &&= event;
    });
    svg.addEventListener('wheel', (event) => {
      event.preventDefault();
      const { left, top } = svg.getBoundingClientRect();
      this.#zoom(Math.exp(-event.deltaY / 500), event.clientX - left, event.clientY - top);
    });
    svg.addEventListener('keydown', (event) => {
      const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
      if (step) event.preventDefault();
      if (step) this.#move(step[0] ?? 0, step[1] ?? 0);
    });
  }

  buttons(): HTMLElement[] {
    return [
      h('button', { click: () => this.#zoom(1.25) }, 'Zoom in'),
      h('button', { click: () => this.#zoom(0.8) }, 'Zoom out'),
      h('button', { click: () => this.fit() }, 'Fit'),
    ];
  }

  fit(smallest = 0.05): void {
    const { width, height } = (this.layer as unknown as SVGGElement).getBBox();
    this.#view = {
      x: 10,
      y: 10,
      scale: Math.max(
        smallest,
        Math.min(1, (this.svg.clientWidth - 20) / width, (this.svg.clientHeight - 20) / height),
      ),
    };
    this.#move(0, 0);
  }

  /** Brings a node into view: near the start, with room for what it calls, or at the end, with room for its callers. */
  reveal(node: Element, side: 'start' | 'end' = 'start'): void {
    const [frame, box] = [this.svg.getBoundingClientRect(), node.getBoundingClientRect()];
    const isOff = (start: number, end: number, from: number, to: number): boolean => start < from || end > to;
    const shift = side === 'start' ? frame.left + frame.width / 4 - box.left : frame.right - 10 - box.right;
    this.#move(
      isOff(box.left, box.right, frame.left, frame.right) ? shift : 0,
      isOff(box.top, box.bottom, frame.top, frame.bottom) ? frame.top + frame.height / 2 - box.top : 0,
    );
  }

  #zoom(factor: number, atX = this.svg.clientWidth / 2, atY = this.svg.clientHeight / 2): void {
    const { x, y, scale } = this.#view;
    this.#view = { x: atX - (atX - x) * factor, y: atY - (atY - y) * factor, scale: scale * factor };
    this.#move(0, 0);
  }

  #move(right: number, down: number): void {
    const { x, y, scale } = (this.#view = { ...this.#view, x: this.#view.x + right, y: this.#view.y + down });
    this.layer.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
  }
}
