/** Makes the control of any field, and keeps it in step with the state. */

/** @import { State } from "../state/state.js" */
/** @import { Field, Slider } from "../state/kinds.js" */
/** @import { App } from "./types.js" */

import { quoted } from "../base/format.js";
import { fieldsOf } from "../state/state.js";
import { button, fill, h, options, rich, setPressed } from "./dom.js";
import { hint } from "./terms.js";

/** @typedef {{ name: string, field: Field<any>, id: string, submit(text: string): boolean }} Binding */

/** @typedef {{ element: HTMLElement, show(value: unknown): void }} Input */

/**
 * A control in a list: a field's name or any element, and perhaps a test of the states in which it is shown.
 * @template {State} Own
 * @typedef {(keyof Own & string) | HTMLElement | [(keyof Own & string) | HTMLElement, (state: Own) => boolean]} Offer
 */

let made = 0;

/**
 * @template {State} Own
 * @param {App<Own>} app
 * @param {keyof Own & string} name
 * @param {{ field?: Partial<Field<any>>, set?: (value: any) => void }} [own] what differs from the field's declaration
 */
export function control(app, name, own = {}) {
  /** @type {Field<any>} */
  const field = { ...fieldsOf(app.store.state.chapter)[name], ...own.field };
  const set = own.set ?? ((value) => app.store.set(/** @type {Partial<Own>} */ ({ [name]: value })));
  /** @param {string} text */
  function submit(text) {
    const value = field.parse(text);
    if (value === undefined) app.notices.tell(`The ${field.label} must be ${field.expected}, not ${quoted(text)}.`);
    else set(value);
    return value !== undefined;
  }
  const build = BUILDERS[field.control ?? ""] ?? BUILDERS.number;
  const { element, show } = build({ name, field, id: `control-${made++}`, submit });
  element.classList.add("control", `control-${field.control}`);
  element.dataset.control = name;
  if (field.hint) {
    const name = h("span", { class: "named" });
    const own = element.querySelector("label");
    own?.replaceWith(name);
    fill(name, own, hint(field.label, field.hint));
  }
  app.watch((state) => show(state[name]));
  return element;
}

/** @param {Binding} binding */
const label = ({ id, field }) => h("label", { for: id, id: `${id}-label` }, h("span", {}, ...rich(field.label)));

/** @type {Record<string, (binding: Binding) => Input>} */
const BUILDERS = {
  number(binding) {
    const { field, id, submit } = binding;
    const numeric = field.control === "number";
    let shown = "";
    const box = h("input", {
      id,
      type: "text",
      inputmode: numeric && "decimal",
      autocomplete: "off",
      spellcheck: "false",
    });
    box.addEventListener("change", () => {
      // A phone's decimal key may be a comma.
      if (!submit(numeric ? box.value.replace(/^(0?),/, "$1.").replace(/,(\d\d?)$/, ".$1") : box.value))
        box.value = shown;
    });
    const range = field.slider && slider(binding, field.slider);
    return {
      element: h("div", {}, label(binding), box, range?.input),
      show(value) {
        // An unrelated update must not wipe what is being typed.
        if (shown !== String(value) || document.activeElement !== box) box.value = String(value);
        shown = String(value);
        range?.show(Number(value));
      },
    };
  },

  select(binding) {
    const { name, field, id, submit } = binding;
    const select = h("select", { id, name, onchange: (event) => submit(event.target.value) });
    const choices = Object.entries(field.choices ?? {}).sort(
      ([a], [b]) => Number(/^\d+$/.test(a)) - Number(/^\d+$/.test(b)),
    );
    const other = h("option");
    return {
      element: h("div", {}, label(binding), fill(select, ...options(choices))),
      show(given) {
        const value = String(given);
        if (choices.some(([own]) => own === value)) other.remove();
        else select.append(Object.assign(other, { value, textContent: value.split("/").at(-1) }));
        select.value = value;
      },
    };
  },

  check(binding) {
    const { name, id, submit } = binding;
    const box = h("input", { id, name, type: "checkbox", onchange: (event) => submit(String(event.target.checked)) });
    return {
      element: h("div", {}, label(binding), box),
      show: (value) => void Object.assign(box, { checked: value }),
    };
  },

  toggles({ field, submit }) {
    /** @type {string[]} */
    let chosen = [];
    const keys = Object.keys(field.choices ?? {});
    const flip = (/** @type {string} */ key) =>
      keys.filter((other) => chosen.includes(other) !== (other === key)).join(field.separator);
    const buttons = keys.map((key) => button(field.choices?.[key] ?? key, () => submit(flip(key))));
    return {
      element: h("div", { role: "group", "aria-label": field.label }, ...buttons),
      show(value) {
        chosen = String(value).split(field.separator ?? "");
        for (const [k, toggle] of buttons.entries()) setPressed(toggle, chosen.includes(keys[k]));
      },
    };
  },
};

/**
 * @param {Binding} binding
 * @param {Slider} range
 */
function slider({ name, id, submit }, { min, max, step, log }) {
  const position = (/** @type {number} */ value) => (log ? Math.log10(Math.max(value, min)) : value);
  const [low, high] = [position(min), position(max)];
  const input = h("input", { type: "range", name, min: low, max: high, step, "aria-labelledby": `${id}-label` });
  input.addEventListener("input", () => submit(log ? (10 ** input.valueAsNumber).toPrecision(2) : input.value));
  return {
    input,
    /** @param {number} value */
    show(value) {
      input.value = String(position(value));
      input.setAttribute("aria-valuetext", String(value));
      input.style.setProperty("--filled", `${(100 * (input.valueAsNumber - low)) / (high - low)}%`);
    },
  };
}

/**
 * @template {State} Own
 * @param {App<Own>} app
 * @param {Offer<Own>[]} offers
 */
export const controlsOf = (app, offers) =>
  offers.map((offer) => {
    const [given, applies] = Array.isArray(offer) ? offer : [offer];
    const element = given instanceof HTMLElement ? given : control(app, /** @type {keyof Own & string} */ (given));
    if (applies) app.watch((state) => element.toggleAttribute("hidden", !applies(state)));
    return element;
  });

/**
 * A titled group of controls. It is hidden when all of them are.
 * @template {State} Own
 * @param {App<Own>} app
 * @param {string} title
 * @param {Offer<NoInfer<Own>>[]} offers
 */
export function group(app, title, offers) {
  const controls = controlsOf(app, offers);
  const element = h("fieldset", {}, h("legend", {}, title), ...controls);
  app.watch(() =>
    element.toggleAttribute(
      "hidden",
      controls.every(({ hidden }) => hidden),
    ),
  );
  return element;
}

/**
 * A group that few readers need. It is folded until one of its settings is changed, or the reader opens it.
 * @type {typeof group}
 */
export function foldedGroup(app, title, offers) {
  const element = group(app, title, offers);
  const toggle = button(title, () => unfold(toggle.getAttribute("aria-expanded") !== "true"), { class: "fold" });
  const unfold = (/** @type {boolean} */ isOpen) => toggle.setAttribute("aria-expanded", String(isOpen));
  element.querySelector("legend")?.replaceChildren(toggle);
  unfold(false);
  const names = [...element.querySelectorAll("[data-control]")].map((own) => own.getAttribute("data-control") ?? "");
  app.watch((state) => {
    if (names.some((name) => Reflect.get(state, name) !== fieldsOf(state.chapter)[name].default)) unfold(true);
  });
  return element;
}
