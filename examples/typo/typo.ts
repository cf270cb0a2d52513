// This file does not compile, on purpose: the tour shows what the compiler says about it.
import type { Dataset, RowOf } from "typedset";
import type { Day } from "../data/weather.js";

declare const days: Dataset<RowOf<typeof Day>>;

days.select("precipitaton");
