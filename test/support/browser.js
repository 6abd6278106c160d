// Finds and starts the machine's own Chromium, since playwright-core brings no browser.
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser"];

/** Left to itself, Chromium calls its maker's servers at every start. */
const OFFLINE_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
  "--no-first-run",
];

/** The program that `CHROMIUM` names, or else the first one on the PATH. Undefined if there is none. */
export function findChromium({ CHROMIUM, PATH = "" } = process.env) {
  const onPath = PATH.split(path.delimiter).flatMap((folder) => NAMES.map((name) => path.resolve(folder, name)));
  return CHROMIUM || onPath.find((file) => fs.existsSync(file));
}

export const isBrowserRequired = ({ CI, REQUIRE_BROWSER } = process.env) => CI === "true" && REQUIRE_BROWSER === "1";

export const launchChromium = (executablePath) => chromium.launch({ executablePath, args: OFFLINE_FLAGS });

/** Runs in a page. Gives the luminance of its background, and the visible text whose contrast is below `least`. */
export function measureContrast(least) {
  const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const luminanceOf = (colour) => {
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 1, 1);
    const [red, green, blue] = [...pen.getImageData(0, 0, 1, 1).data]
      .map((byte) => byte / 255)
      .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  };
  const behind = (element) => {
    if (element.matches("text")) return getComputedStyle(element.previousElementSibling).fill;
    const colour = getComputedStyle(element).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? behind(element.parentElement) : colour;
  };
  const hasText = (element) => [...element.childNodes].some((node) => node instanceof Text && node.data.trim() !== "");
  const isFaint = (element) => {
    const { color, fill } = getComputedStyle(element);
    const levels = [element.matches("text") ? fill : color, behind(element)].map(luminanceOf);
    return (Math.max(...levels) + 0.05) / (Math.min(...levels) + 0.05) < least;
  };
  const faint = [...document.querySelectorAll("body *:not(title)")]
    .filter((element) => element.checkVisibility() && hasText(element) && isFaint(element))
    .map((element) => element.textContent);
  return { paper: luminanceOf(behind(document.body)), faint };
}
