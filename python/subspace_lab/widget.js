/** Shows the lab's single file in a notebook's cell, and passes what the reader selects and edits on to Python. */

/** @param {{ model: any, el: HTMLElement }} widget */
function render({ model, el }) {
  const frame = Object.assign(document.createElement("iframe"), { title: "Subspace Lab", allow: "fullscreen" });
  frame.setAttribute("sandbox", "allow-scripts allow-downloads");
  frame.style.cssText = "width: 100%; height: 800px; border: 0";
  frame.srcdoc = new TextDecoder().decode(model.get("page"));

  /** @param {MessageEvent} event */
  function hear({ source, data }) {
    if (source !== frame.contentWindow) return;
    if (data.type === "subspace-lab:height") frame.style.height = `${data.height}px`;
    if (data.type !== "subspace-lab:work") return;
    for (const name of ["selection", "labels", "named"]) model.set(name, data[name]);
    model.save_changes();
  }
  addEventListener("message", hear);
  el.append(frame);
  return () => removeEventListener("message", hear);
}

export default { render };
