import { holds } from "../support/property";
import { survivesMutation } from "./mutation";
import { samples } from "./samples";

suite("damaged netlists", () => {
  for (const name of Object.keys(samples)) test(name, () => holds(survivesMutation(name), 8000));
});
