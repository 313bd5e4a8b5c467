/** What a station's fields are called. */

/** @import { StationField } from "../../state/types.js" */

/** Words and symbol. @type {Record<StationField, [string, string?]>} */
export const LABELS = {
  arrival_rate: ["Arrival rate", "λ"],
  service_rate: ["Service rate", "μ"],
  service_time: ["Mean service time"],
  scv: ["Variability", "s²"],
  cv: ["Coeff. of variation"],
  service_sd: ["Standard deviation"],
  servers: ["Servers", "c"],
  buffers: ["Buffers", "B"],
  min_servers: ["Fewest servers"],
  max_servers: ["Most servers"],
  min_buffers: ["Fewest buffers"],
  max_buffers: ["Most buffers"],
  server_cost: ["Server price"],
  buffer_cost: ["Buffer price"],
  mtbf: ["Working time to failure"],
  mttr: ["Repair time"],
};

export const BUFFERS_MEANING = "Buffers are waiting places, servers not included.";
