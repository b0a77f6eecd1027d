/** What a view is: a way to draw points, which the viewer can zoom and pan, and in which the reader can choose one. */

/** @import { Sheet } from "./surface.js" */

/** @typedef {{ count: number, nameOf(point: number): string }} Points what every view's subject has */

/**
 * How the reader is looking at the points.
 * @typedef {object} Look
 * @property {number} point the chosen point, from 0, or −1
 * @property {number} yaw
 * @property {number} pitch
 * @property {number} [zoom]
 * @property {number} [frame] of motion tracks
 * @property {boolean} [small] for a preview, which has no text
 */

/**
 * @typedef {object} Drawn
 * @property {(x: number, y: number) => number} pointAt the point at a position on the sheet, or −1
 * @property {Float64Array} [places] x and y of each point. With these, the zoom button aims at the most central point.
 */

/**
 * @template Subject
 * @typedef {object} View
 * @property {(sheet: Sheet, subject: Subject, look: Look) => Drawn} draw
 * @property {(subject: Subject) => string} summary for those who cannot see it
 * @property {(subject: Subject) => boolean} [isAnimated]
 * @property {(subject: Subject) => boolean} [turns] whether dragging turns it in three dimensions, and does not pan it
 */

export {};
