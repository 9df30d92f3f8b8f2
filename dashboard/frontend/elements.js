// Small helpers for building the page. Text is always set as text, never as markup.
const SVG = "http://www.w3.org/2000/svg";

export function addElement(parent, tag, className = "", text = "") {
  const element = Object.assign(document.createElement(tag), { className, textContent: text });
  return parent.appendChild(element);
}

export function createShape(tag, attributes, text = "") {
  const shape = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}

export const addShape = (parent, ...shape) => parent.appendChild(createShape(...shape));

// Leaves unchanged text alone, so that a screen reader does not read it again.
export function setText(element, text = "") {
  if (element.textContent !== text) element.textContent = text;
}

// `options` are pairs of a value and a label.
export function setOptions(select, options, value) {
  const signature = JSON.stringify(options);
  if (select.signature !== signature)
    select.replaceChildren(...options.map(([option, label]) => new Option(label, option)));
  select.signature = signature;
  if (select.value !== value) select.value = value;
}
