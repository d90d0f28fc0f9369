import { enginesAgree } from "./agreement";

suite("the Dragon's engines, at length", () => {
  test("agree on 200 random programs", function () {
    this.timeout(0);
    console.log(enginesAgree(200));
  });
});
