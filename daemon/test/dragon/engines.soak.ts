import { enginesAgree } from "./agreement";

suite("the Dragon's engines, at length", () => {
  test("agree on 300 random programs", function () {
    this.timeout(0);
    console.log(enginesAgree(300));
  });
});
