/** A control for any field of the table. */

/** @import { State } from "../state/state.js" */
/** @import { Field, Slider } from "../state/kinds.js" */
/** @import { App, Control } from "./types.js" */

import { quoted } from "../base/format.js";
import { fieldsOf } from "../state/state.js";
import { button, fill, h, rich } from "./dom.js";
import { hint } from "./terms.js";

/** @typedef {{ name: string, field: Field<any>, id: string, submit(text: string): boolean }} Binding */

let made = 0;

/**
 * @template {State} Own
 * @param {App<Own>} app
 * @param {keyof Own & string} name
 * @param {{ field?: Partial<Field<any>>, set?: (value: any) => void }} [own] what differs from the table
 * @returns {Control}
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
  const built = (BUILDERS[field.control ?? ""] ?? BUILDERS.number)({ name, field, id: `control-${made++}`, submit });
  built.element.classList.add("control", `control-${field.control}`);
  built.element.dataset.control = name;
  if (field.hint) {
    const name = h("span", { class: "named" });
    const own = built.element.querySelector("label");
    own?.replaceWith(name);
    fill(name, own, hint(field.label, field.hint));
  }
  return built;
}

/** @param {Binding} binding */
const label = ({ id, field }) => h("label", { for: id, id: `${id}-label` }, h("span", {}, ...rich(field.label)));

/** @type {Record<string, (binding: Binding) => Control>} */
const BUILDERS = {
  number(binding) {
    const { name, field, id, submit } = binding;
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
      show(state) {
        // An unrelated update must not wipe what is being typed.
        if (shown !== String(Reflect.get(state, name)) || document.activeElement !== box)
          box.value = String(Reflect.get(state, name));
        shown = String(Reflect.get(state, name));
        range?.show(Number(Reflect.get(state, name)));
      },
    };
  },

  select(binding) {
    const { name, field, id, submit } = binding;
    const select = h("select", { id, name, onchange: (event) => submit(event.target.value) });
    const choices = Object.entries(field.choices ?? {}).sort(
      ([a], [b]) => Number(/^\d+$/.test(a)) - Number(/^\d+$/.test(b)),
    );
    const options = choices.map(([value, text]) => h("option", { value }, text));
    const other = h("option");
    return {
      element: h("div", {}, label(binding), fill(select, ...options)),
      show(state) {
        const value = String(Reflect.get(state, name));
        if (options.some((option) => option.value === value)) other.remove();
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
      show: (state) => void Object.assign(box, { checked: Reflect.get(state, name) }),
    };
  },

  toggles({ name, field, submit }) {
    /** @type {string[]} */
    let chosen = [];
    const keys = Object.keys(field.choices ?? {});
    const flip = (/** @type {string} */ key) =>
      keys.filter((other) => chosen.includes(other) !== (other === key)).join(field.separator);
    const buttons = keys.map((key) => button(key, () => submit(flip(key))));
    return {
      element: h("div", { role: "group", "aria-label": field.label }, ...buttons),
      show(state) {
        chosen = String(Reflect.get(state, name)).split(field.separator ?? "");
        for (const [k, toggle] of buttons.entries())
          toggle.setAttribute("aria-pressed", String(chosen.includes(keys[k])));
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
 * A titled group of controls. Those that do not apply to the present state are hidden.
 * @param {string} title
 * @param {(Control | [Control, (state: any) => boolean])[]} entries
 * @returns {Control}
 */
export function group(title, entries) {
  const pairs = entries.map((entry) => (Array.isArray(entry) ? entry : /** @type {const} */ ([entry, () => true])));
  const element = h("fieldset", {}, h("legend", {}, title), ...pairs.map(([control]) => control.element));
  return {
    element,
    show(state) {
      for (const [control, applies] of pairs) {
        control.element.hidden = !applies(state);
        control.show(state);
      }
      element.hidden = pairs.every(([control]) => control.element.hidden);
    },
  };
}
