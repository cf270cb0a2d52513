import { fileURLToPath } from "node:url";
import { t } from "typedset";
import { z } from "zod";

/** Seattle's daily weather from 2012 to 2015: NOAA's records, as vega-datasets ships them. */
export const weatherFile = fileURLToPath(
  new URL("../../node_modules/vega-datasets/data/seattle-weather.csv", import.meta.url),
);

export const Day = z.object({
  date: t.date(),
  precipitation: z.number().nonnegative(),
  temp_max: z.number(),
  temp_min: z.number(),
  wind: z.number().nonnegative(),
  weather: z.enum(["drizzle", "fog", "rain", "snow", "sun"]),
});
