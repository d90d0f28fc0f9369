import { holds } from "../../../language/test/support/property";
import { properties } from "./fuzzing";

suite("circuits, on a great deal of odd input", () => {
  for (const [title, property] of Object.entries(properties)) test(title, () => holds(property(), 2000));
});
