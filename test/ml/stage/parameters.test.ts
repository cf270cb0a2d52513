import { describe, expect, it } from "vitest";
import {
  LinearRegression,
  Pipeline,
  StandardScaler,
  VectorAssembler,
} from "../../../src/ml/index.js";

describe("parameters", () => {
  it("have MLlib's defaults, which undefined also selects", () => {
    expect(new LinearRegression({ maxIter: undefined }).params).toEqual({
      featuresCol: "features",
      labelCol: "label",
      predictionCol: "prediction",
      regParam: 0,
      elasticNetParam: 0,
      fitIntercept: true,
      standardization: true,
      maxIter: 100,
      tol: 1e-6,
    });
    const { params } = new StandardScaler({ inputCol: "a", outputCol: "b" });
    expect(params).toMatchObject({ withMean: false, withStd: true });
  });

  it("are copied", () => {
    const inputCols = ["a"];
    const assembler = new VectorAssembler({ inputCols, outputCol: "v" });
    inputCols.push("b");
    expect(assembler.params.inputCols).toEqual(["a"]);
  });

  it.each([
    [LinearRegression, { regparam: 1 }, 'no parameter "regparam". Did you mean "regParam"?'],
    [LinearRegression, { regParam: -1 }, "regParam must be a finite number of at least 0"],
    [LinearRegression, { regParam: "1" }, 'but is "1"'],
    [LinearRegression, { tol: NaN }, "tol must be"],
    [LinearRegression, { elasticNetParam: 1.5 }, "from 0 to 1, but is 1.5"],
    [LinearRegression, { maxIter: 2.5 }, "maxIter must be a whole number"],
    [LinearRegression, { fitIntercept: null }, "true or false, but is null"],
    [LinearRegression, "label", "must be one object"],
    [StandardScaler, { inputCol: "a" }, "outputCol must be a column name, but is undefined"],
    [VectorAssembler, { inputCols: [], outputCol: "v" }, "one or more column names"],
    [Pipeline, { stages: [LinearRegression] }, "an array of transformers and estimators"],
  ])("are refused when wrong %#", (Stage, options, message) => {
    expect(() => new Stage(options)).toThrow(message);
    expect(() => new Stage(options)).toThrow(new RegExp(`^${Stage.name}: `));
  });
});
