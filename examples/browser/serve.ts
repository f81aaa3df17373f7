import { serveSite } from "./site.js";

const { url } = await serveSite();
console.log(`Open ${url} and drop a VOTable on it. Ctrl-C stops the server.`);
