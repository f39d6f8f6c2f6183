// Show the frame of an explorer that its sliders select. Frames are in row-major order.
document.addEventListener("input", (event) => {
  const explorer = event.target.closest(".amops-explorer");
  if (!explorer) return;
  let chosen = 0;
  for (const slider of explorer.querySelectorAll("input[type=range]")) {
    const values = JSON.parse(slider.dataset.values);
    const position = Number(slider.value);
    slider.nextElementSibling.textContent = values[position];
    slider.setAttribute("aria-valuetext", values[position]);
    chosen = chosen * values.length + position;
  }
  explorer.querySelectorAll("img").forEach((frame, index) => {
    frame.hidden = index !== chosen;
  });
});
