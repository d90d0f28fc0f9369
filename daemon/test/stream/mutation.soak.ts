import { mutationSuite } from "./mutation";

mutationSuite(2000);
