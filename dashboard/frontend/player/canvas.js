// Draws shapes on a canvas. Coordinates are in CSS pixels, and `ctx` is the canvas's 2D context.

// Sizes and clears a canvas, and returns its context.
export function resetCanvas(canvas, width, height) {
  const pixelWidth = Math.round(width * devicePixelRatio);
  const pixelHeight = Math.round(height * devicePixelRatio);
  if (canvas.width !== pixelWidth || canvas.height !== pixelHeight)
    Object.assign(canvas, { width: pixelWidth, height: pixelHeight });
  // This option keeps the canvas off the GPU, which can lose its contents.
  const ctx = canvas.getContext("2d", { willReadFrequently: true });
  ctx.reset();
  ctx.scale(devicePixelRatio, devicePixelRatio);
  ctx.lineJoin = "round";
  return ctx;
}

export function drawDisc(ctx, x, y, radius, fill, edge) {
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
  ctx.fillStyle = fill;
  ctx.fill();
  if (!edge) return;
  Object.assign(ctx, { strokeStyle: edge, lineWidth: Math.max(1, radius / 5) });
  ctx.stroke();
}

// Draws a line through [x, y] points. A null among them leaves a break in the line.
export function drawLine(ctx, points, colour, width, dash = []) {
  ctx.beginPath();
  points.forEach((point, k) => {
    if (!point) return;
    if (points[k - 1]) ctx.lineTo(...point);
    else ctx.moveTo(...point);
  });
  Object.assign(ctx, { strokeStyle: colour, lineWidth: width });
  ctx.setLineDash(dash.map((length) => length * width));
  ctx.stroke();
  ctx.setLineDash([]);
}

export function drawDiamond(ctx, x, y, size, colour) {
  const corners = [
    [x - size, y],
    [x, y - size],
    [x + size, y],
    [x, y + size],
    [x - size, y],
  ];
  drawLine(ctx, corners, colour, Math.max(1.2, size / 4));
}

// Draws an arrow with a white outline.
export function drawArrow(ctx, [x, y], [toX, toY], colour, width) {
  const angle = Math.atan2(toY - y, toX - x);
  const head = Math.min(4 * width, Math.hypot(toX - x, toY - y));
  const barb = (turn) => [toX - head * Math.cos(angle + turn), toY - head * Math.sin(angle + turn)];
  const points = [[x, y], [toX, toY], null, barb(0.5), [toX, toY], barb(-0.5)];
  drawLine(ctx, points, "white", width + 2.5);
  drawLine(ctx, points, colour, width);
}

// Fills a rectangle with diagonal lines.
export function drawHatching(ctx, left, top, width, height, colour) {
  const lines = [];
  for (let x = left - height; x < left + width; x += 5)
    lines.push([x, top + height], [x + height, top], null);
  ctx.save();
  ctx.beginPath();
  ctx.rect(left, top, width, height);
  ctx.clip();
  drawLine(ctx, lines, colour, 1);
  ctx.restore();
}

export const interpolate = (from, to, fraction) => from + (to - from) * fraction;
