// A version of a file is known by the instant of its creation.

export interface Timestamp {
  /** Since 1970, as `Date` counts. Always whole seconds. */
  readonly ms: number;
  /** As it is spelled. */
  readonly zone: string;
}

const months = "January February March April May June July August September October November December".split(
  " ",
);

// prettier-ignore
const hoursWest = new Map(Object.entries({ GMT: 0, EST: 5, EDT: 4, CST: 6, CDT: 5, MST: 7, MDT: 6, PST: 8, PDT: 7, BST: -1, JST: -9 }));

/** The years that two digits can name. */
const century = { first: 1931, last: 2030 };

const time = String.raw`(?<hour>\d\d?):(?<minute>\d\d?)(?::(?<second>\d\d?))? ?(?<half>[ap]m)?`;
const ending = String.raw`(?<year>\d{4}|\d\d?),? ${time} ?(?<zone>[a-z]+|[+-]\d{4})?$`;

/** `14-May-86 23:32:54 PDT`; `May 14, 1986 11:32:54 pm PDT`; `5/14/86 23:32 PDT`. */
const shapes = [
  String.raw`^(?<day>\d\d?)[- ]+(?<month>[a-z]+)[-, ]+${ending}`,
  String.raw`^(?:[a-z]+day,? )?(?<month>[a-z]+)\.? (?<day>\d\d?),? ${ending}`,
  String.raw`^(?<month>\d\d?)/(?<day>\d\d?)/${ending}`,
].map((pattern) => new RegExp(pattern, "i"));

/** A date, or the reason why the text is none. */
export function parseDate(text: string): Timestamp | string {
  const spaced = text.replace(/\s+/g, " ");
  const fields = shapes.map((shape) => shape.exec(spaced)?.groups).find(Boolean);
  if (!fields) return "it should look like 14-May-86 23:32:54 PDT, or be ~= or >";
  const zone = fields.zone?.toUpperCase();
  const westMs = zone === undefined ? undefined : westOf(zone);
  if (westMs === undefined)
    return `it needs a zone: one of ${[...hoursWest.keys()].join(", ")}, or +hhmm west of Greenwich`;
  const localMs = localTimeOf(fields);
  return typeof localMs === "string" ? localMs : { ms: localMs + westMs, zone };
}

function localTimeOf(fields: Readonly<Record<string, string>>): number | string {
  const month = monthOf(fields.month);
  if (month < 0 || month > 11) return `'${fields.month}' is not a month`;
  const [day, hour, minute, second] = [fields.day, fields.hour, fields.minute, fields.second ?? 0].map(
    Number,
  );
  if (hour > (fields.half ? 12 : 23) || minute > 59 || second > 59) return "there is no such time of day";
  const hourOfDay = fields.half ? (hour % 12) + (fields.half.toLowerCase() === "pm" ? 12 : 0) : hour;
  const year = Number(fields.year);
  const fullYear = year >= 100 ? year : year + (1900 + year < century.first ? 2000 : 1900);
  const ms = Date.UTC(fullYear, month, day, hourOfDay, minute, second);
  if (fullYear < 1000) return `the year ${fullYear} is too early`;
  return new Date(ms).getUTCDate() === day ? ms : `${months[month]} ${fullYear} has no day ${day}`;
}

function monthOf(word: string): number {
  if (/^\d/.test(word)) return Number(word) - 1;
  return word.length < 3 ? -1 : months.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase()));
}

/** In a numeric zone `+` is west of Greenwich, the reverse of today's habit. */
function westOf(zone: string): number | undefined {
  const [, sign, hours, minutes] = /^([+-])([01]\d|2[0-3])([0-5]\d)$/.exec(zone) ?? [];
  const west = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : hoursWest.get(zone);
  return west === undefined ? undefined : Math.round(west * 3600) * 1000;
}

/** In the standard form. */
export function spellDate({ ms, zone }: Timestamp): string {
  const local = new Date(ms - (westOf(zone) ?? 0));
  const [year, , day, clock] = local.toISOString().split(/[-T.]/);
  const isInCentury = Number(year) >= century.first && Number(year) <= century.last;
  return `${day}-${months[local.getUTCMonth()].slice(0, 3)}-${isInCentury ? year.slice(2) : year} ${clock} ${zone}`;
}

export function timestampAt(ms: number): Timestamp {
  return { ms: Math.floor(ms / 1000) * 1000, zone: "GMT" };
}
