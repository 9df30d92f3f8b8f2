// Marks on a canvas, in CSS pixels.
export function cleared(canvas, width, height) {
  const [across, down] = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext("2d", { willReadFrequently: true }); // Off the GPU, which can lose it.
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = "round";
  return pen;
}

export function disc(pen, x, y, radius, fill, edge) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = fill;
  pen.fill();
  if (!edge) return;
  Object.assign(pen, { strokeStyle: edge, lineWidth: Math.max(1, radius / 5) });
  pen.stroke();
}

// Points are [x, y], and a null lifts the pen.
export function stroke(pen, points, colour, width, dash = []) {
  pen.beginPath();
  points.forEach(
    (point, k) => point && (points[k - 1] ? pen.lineTo(...point) : pen.moveTo(...point)),
  );
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dash.map((length) => length * width));
  pen.stroke();
  pen.setLineDash([]);
}

export function diamond(pen, x, y, size, colour) {
  const corners = [
    [x - size, y],
    [x, y - size],
    [x + size, y],
    [x, y + size],
    [x - size, y],
  ];
  stroke(pen, corners, colour, Math.max(1.2, size / 4));
}

export function arrow(pen, [x, y], [toX, toY], colour, width) {
  const angle = Math.atan2(toY - y, toX - x);
  const head = Math.min(4 * width, Math.hypot(toX - x, toY - y));
  const barb = (turn) => [toX - head * Math.cos(angle + turn), toY - head * Math.sin(angle + turn)];
  const points = [[x, y], [toX, toY], null, barb(0.5), [toX, toY], barb(-0.5)];
  stroke(pen, points, "white", width + 2.5);
  stroke(pen, points, colour, width);
}

export function hatch(pen, left, top, width, height, colour) {
  const lines = [];
  for (let x = left - height; x < left + width; x += 5)
    lines.push([x, top + height], [x + height, top], null);
  pen.save();
  pen.beginPath();
  pen.rect(left, top, width, height);
  pen.clip();
  stroke(pen, lines, colour, 1);
  pen.restore();
}

export const between = (one, other, blend) => one + (other - one) * blend;
