/** Shows the lab's single file in a notebook's cell, and passes edits between it and Python. */

/** @param {{ model: any, el: HTMLElement }} widget */
function render({ model, el }) {
  const frame = Object.assign(document.createElement("iframe"), { title: "Subspace Lab", allow: "fullscreen" });
  frame.setAttribute("sandbox", "allow-scripts allow-downloads");
  frame.style.cssText = "width: 100%; height: 800px; border: 0";
  frame.name = JSON.stringify(model.get("work"));
  frame.srcdoc = new TextDecoder().decode(model.get("page"));
  let isOwnChange = false;

  /** @param {MessageEvent} event */
  function hear({ source, data }) {
    if (source !== frame.contentWindow) return;
    if (data.type === "subspace-lab:height") frame.style.height = `${data.height}px`;
    if (data.type !== "subspace-lab:work") return;
    isOwnChange = true;
    for (const name of ["selection", "labels", "named", "work"]) model.set(name, data[name]);
    isOwnChange = false;
    model.save_changes();
  }
  function pass() {
    if (!isOwnChange) frame.contentWindow?.postMessage({ type: "subspace-lab:open", work: model.get("work") }, "*");
  }
  addEventListener("message", hear);
  model.on("change:work", pass);
  el.append(frame);
  return () => {
    removeEventListener("message", hear);
    model.off("change:work", pass);
  };
}

export default { render };
