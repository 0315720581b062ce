// Where on the map a conflict is: a time, and a place counted in locations. The checker has said what and with whom.
import { onDay, state } from "./state.js";

const ON_LEAVING = ["expedition", "frequency", "window"];

// A train's times at the near and the far end of section k.
export function across(train, k) {
  return train.direction === "down"
    ? [train.departures[k], train.arrivals[k + 1]]
    : [train.arrivals[k], train.departures[k + 1]];
}

// A conflict's trains, each on the day on which it takes part.
export const involved = ({ trains, days }) => trains.map((name, n) => onDay(state.trains.get(name), days[n]));

export function spot(conflict) {
  const { rule, section, location } = conflict;
  const [train, other] = involved(conflict);
  if (!train) return null;
  if (section === undefined)
    return { time: (ON_LEAVING.includes(rule) ? train.departures : train.arrivals)[location], place: location };
  const [near, far] = across(train, section);
  const [otherNear, otherFar] = across(other ?? train, section);
  const meeting = (otherNear - near) / (far - near - otherFar + otherNear);
  const part = meeting >= 0 && meeting <= 1 ? meeting : 0.5;
  return { time: near + part * (far - near), place: section + part };
}
