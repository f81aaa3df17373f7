import { type Data, DataType } from "apache-arrow";

/** Reads an unsliced column of dates, times or timestamps as exact ISO 8601 text. */
export function temporalReader(data: Data<DataType>): (index: number) => string {
  const { type } = data;
  const values = data.values as Int32Array | BigInt64Array;
  if (!DataType.isTimestamp(type) && !DataType.isTime(type)) {
    return (index) => dateText(Number(values[index]));
  }
  const digits = 3 * type.unit;
  const perSecond = 10n ** BigInt(digits);
  const perDay = 86_400n * perSecond;
  return (index) => {
    const ticks = BigInt(values[index]);
    const ofDay = ((ticks % perDay) + perDay) % perDay;
    const clock = new Date(Number(ofDay / perSecond) * 1000).toISOString().slice(11, 19);
    const fraction = ofDay % perSecond;
    const time = fraction ? `${clock}.${String(fraction).padStart(digits, "0")}` : clock;
    if (!DataType.isTimestamp(type)) return time;
    // With any time zone, Arrow's ticks count from the epoch in UTC.
    return `${dateText(Number((ticks - ofDay) / perDay))}T${time}${type.timezone ? "Z" : ""}`;
  };
}

const DAYS_IN_400_YEARS = 146_097;

/** The calendar repeats after 400 years, which brings any day within the range of Date. */
function dateText(days: number): string {
  const cycles = Math.floor(days / DAYS_IN_400_YEARS);
  const date = new Date((days - cycles * DAYS_IN_400_YEARS) * 86_400_000);
  const year = date.getUTCFullYear() + 400 * cycles;
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return (
    sign + String(Math.abs(year)).padStart(sign ? 6 : 4, "0") + date.toISOString().slice(4, 10)
  );
}
