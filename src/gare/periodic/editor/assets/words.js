// Times and counts as the checker writes them: hours run on past 24.

const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");

export const hoursAndMinutes = (seconds) => `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}`;

export const clock = (seconds) =>
  seconds < 0 ? `-${clock(-seconds)}` : `${hoursAndMinutes(seconds)}:${twoDigits(seconds % 60)}`;

export const minutes = (seconds) =>
  seconds < 0 ? `-${minutes(-seconds)}` : `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`;

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const verdict = ({ conflicts }) => (conflicts.length ? counted(conflicts.length, "conflict") : "Valid");
