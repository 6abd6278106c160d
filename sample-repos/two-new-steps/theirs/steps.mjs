export const trim = (text) => text.trim();
export const capitalize = (text) => text[0].toUpperCase() + text.slice(1);
export const exclaim = (text) => `${text}!`;
