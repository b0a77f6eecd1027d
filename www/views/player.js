/** The clock of a moving picture, and its button. */

import { button } from "../ui/dom.js";

const FRAME_MS = 70;

/** @param {{ canvas: HTMLCanvasElement, draw(): void }} surface is drawn again for each frame */
export function createPlayer(surface) {
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let animating = false;
  const element = button("", () => play(!playing), { class: "player", hidden: true });

  /** @param {boolean} on */
  function play(on) {
    playing = on;
    element.textContent = playing ? "Pause" : "Play";
    if (animating) return;
    // The frame follows the clock, so that two players stay in step. Browsers pause this while it is out of view.
    const step = (/** @type {number} */ now) => {
      animating = playing && !element.hidden && surface.canvas.isConnected;
      if (!animating) return;
      requestAnimationFrame(step);
      if (player.frame === Math.floor(now / FRAME_MS)) return;
      player.frame = Math.floor(now / FRAME_MS);
      surface.draw();
    };
    step(performance.now());
  }

  const player = {
    element,
    frame: 0,
    /** @param {boolean} isMoving whether the present picture is one that moves */
    offer(isMoving) {
      element.hidden = !isMoving;
      play(playing);
    },
  };
  return player;
}
