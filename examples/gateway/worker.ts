// A Cloudflare Worker that lists the products that are nearly sold out.
import { createClient } from "./api.js";

export default {
  async fetch(request: Request, env: { SHOP_URL: string; SHOP_TOKEN: string }) {
    const headers = { authorization: `Bearer ${env.SHOP_TOKEN}` };
    const api = createClient({ url: env.SHOP_URL, headers, signal: request.signal });
    const products = await api.listProducts();
    return Response.json(products.filter(({ stock }) => stock < 5).map(({ name }) => name));
  },
};
