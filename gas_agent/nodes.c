#include "gas_agent/nodes.h"

#include "common/input/names.h"

static const Field node_fields[] = {
    {"id", FIELD_TEXT, offsetof(Node, id), .required = true, .help = "The node's name."},
    {"demand", FIELD_NUMBER, offsetof(Node, demand), .fallback = "0", .range = RANGE_NON_NEGATIVE,
     .unit = "gas units/h", .help = "Demand other than power plants', before the factors."},
    {"curtailment_cost", FIELD_NUMBER, offsetof(Node, curtailment_cost),
     .range = RANGE_NON_NEGATIVE, .unit = "money per gas unit",
     .help = "The cost of its demand not served. Blank: as in operator.yaml."},
    {"pressure_min", FIELD_NUMBER, offsetof(Node, pressure_min), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "pressure units",
     .help = "The lowest absolute pressure allowed."},
    {"pressure_max", FIELD_NUMBER, offsetof(Node, pressure_max), .range = RANGE_POSITIVE,
     .unit = "pressure units",
     .help = "The highest absolute pressure allowed. Blank: the highest that any node has."},
    {"links", FIELD_TEXT, offsetof(Node, links),
     .help = "The links that are served here, separated by spaces. Several nodes may serve one."},
    {"x", FIELD_NUMBER, offsetof(Node, x), .unit = "any", .help = "Where to draw it, eastwards."},
    {"y", FIELD_NUMBER, offsetof(Node, y), .unit = "any", .help = "Where to draw it, northwards."},
    {"region", FIELD_TEXT, offsetof(Node, region), .help = "Groups nodes in the report."},
    {"demand_rise", FIELD_NUMBER, offsetof(Node, demand_rise), .range = RANGE_NON_NEGATIVE,
     .help = "The plan must withstand its demand being this fraction higher. Blank: as in "
             "operator.yaml."},
    {"demand_fall", FIELD_NUMBER, offsetof(Node, demand_fall), .range = RANGE_FRACTION,
     .help = "The same for a lower demand."},
    {0},
};

const TableSpec node_spec = {
    .name = "nodes",
    .help = "The points of the gas network.",
    .row_size = sizeof(Node),
    .fields = node_fields,
};

static void refuse_link(const Study *study, const Node *node, const char *id, Faults *faults)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (int link = 0; link < study_gas_links(study); link++)
        g_ptr_array_add(known, study->links[link].id);
    g_autofree char *hint = names_hint(id, known);
    faults_add(faults, node->origin.file, node->origin.line,
               "links: unknown link '%s', which the study does not list%s", id, hint);
}

static void serve_link(Gas *gas, int index, const char *id, Faults *faults)
{
    Node *node = &gas->nodes[index];
    int link = study_link(gas->base.study, id);
    if (link < 0) {
        refuse_link(gas->base.study, node, id, faults);
        return;
    }
    GArray *nodes = gas->link_nodes[link];
    if (nodes->len > 0 && g_array_index(nodes, int, nodes->len - 1) == index)
        faults_add(faults, node->origin.file, node->origin.line, "links: '%s' is listed twice", id);
    else
        g_array_append_val(nodes, index);
    node->serves_link = true;
    double backflow = gas->base.study->links[link].reverse_limit;
    node->backflow += backflow;
    if (backflow > 0 && nodes->len > 1)
        faults_add(faults, node->origin.file, node->origin.line,
                   "links: '%s' has a reverse_limit, so only one node may serve it", id);
}

static void serve_links(Gas *gas, int index, Faults *faults)
{
    const char *links = gas->nodes[index].links;
    if (!links)
        return;
    g_auto(GStrv) ids = g_strsplit_set(links, " \t\n", -1);
    for (char **id = ids; *id; id++)
        if (**id)
            serve_link(gas, index, *id, faults);
}

static void prepare_links(Gas *gas, Faults *faults)
{
    const Study *study = gas->base.study;
    gas->link_nodes = g_new(GArray *, (size_t)study->link_count + 1);
    for (int link = 0; link < study_gas_links(study); link++)
        gas->link_nodes[link] = g_array_new(FALSE, FALSE, sizeof(int));
    gas->link_nodes[study_gas_links(study)] = NULL;
    for (int node = 0; node < gas->node_count; node++)
        serve_links(gas, node, faults);
    for (int link = 0; link < study_gas_links(study) && gas->node_count > 0; link++)
        if (gas->link_nodes[link]->len == 0)
            faults_add(faults, table_file(gas->tables[GAS_NODES]), 1,
                       "no node serves link '%s': name it in a node's links column",
                       study->links[link].id);
}

static void prepare_pressures(Gas *gas, Faults *faults)
{
    for (int node = 0; node < gas->node_count; node++)
        if (isfinite(gas->nodes[node].pressure_max))
            gas->top_pressure = fmax(gas->top_pressure, gas->nodes[node].pressure_max);
    if (gas->top_pressure == 0) {
        if (gas->flow != FLOW_TRANSPORT && gas->node_count > 0)
            faults_add(faults, table_file(gas->tables[GAS_NODES]), 1,
                       "no node has a pressure_max, which every flow but 'transport' needs");
        return;
    }
    for (Node *node = gas->nodes; node < gas->nodes + gas->node_count; node++) {
        if (!isfinite(node->pressure_max))
            node->pressure_max = gas->top_pressure;
        if (node->pressure_min > node->pressure_max)
            faults_add(faults, node->origin.file, node->origin.line,
                       "pressure_min %g is above pressure_max %g", node->pressure_min,
                       node->pressure_max);
    }
}

void nodes_prepare(Gas *gas, Faults *faults)
{
    gas->nodes = table_rows(gas->tables[GAS_NODES]);
    gas->node_count = table_count(gas->tables[GAS_NODES]);
    for (int index = 0; index < gas->node_count; index++) {
        Node *node = &gas->nodes[index];
        if (isnan(node->curtailment_cost))
            node->curtailment_cost = gas->base.curtailment_cost;
        Site site = {node->id,     node->x,           node->y,
                     node->region, node->demand_rise, node->demand_fall};
        g_array_append_val(gas->base.sites, site);
    }
    prepare_pressures(gas, faults);
    prepare_links(gas, faults);
}

static void deliver_link(SteadyState *steady, int link)
{
    Model *model = steady->model;
    const GArray *nodes = steady->gas->link_nodes[link];
    const char *id = steady->gas->base.study->links[link].id;
    Var offtake = steady->operation->offtake[link];
    bool shared = nodes->len > 1;
    Row tie = shared ? model_row(model, 0, 0, TERMS({offtake, -1}), "delivery[%s]", id) : -1;
    for (guint i = 0; i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        const char *node_id = steady->gas->nodes[node].id;
        Var delivered = offtake;
        if (shared) {
            delivered = model_var(model, 0, INFINITY, "delivered[%s,%s]", id, node_id);
            model_add_term(model, tie, delivered, 1);
        }
        model_add_term(model, steady->balance[node], delivered, -1);
        steady_state_record(steady, "deliveries", node_id, "delivery", delivered, 1);
    }
}

void nodes_deliver(SteadyState *steady)
{
    for (int link = 0; link < study_gas_links(steady->gas->base.study); link++)
        deliver_link(steady, link);
}
