/* Operations, materials, sources and orders. */
#include "tests/common/tables/import/frepple/imported.h"

#define WANTED "demand|name=D1|item=pot|location=works|due=2027-01-05|quantity=6\n"

Test(frepple, a_routing_is_a_product_and_a_source)
{
    struct imported got = import_sound(
        TODAY WANTED
        "operation|name=Make pot|type=routing|item=pot|location=works|sizeminimum=5\n"
        "operation|name=Fire|owner=Make pot|priority=20|duration=1 00:00:00\n"
        "operation|name=Throw|type=time_per|owner=Make "
        "pot|priority=10|duration=1:30|duration_per=600\n"
        "operationmaterial|operation=Throw|item=clay|quantity=-0.5\n"
        "operationmaterial|operation=Throw|item=greenware|quantity=1|type=end\n"
        "operationmaterial|operation=Fire|item=greenware|quantity=-1\n"
        "operationmaterial|operation=Fire|item=water|quantity=-1\n"
        "operationmaterial|operation=Fire|item=pot|quantity=1|type=end|offset=02:00:00\n"
        "operationmaterial|operation=Fire|item=shards|quantity=0.1|type=end\n"
        "buffer|item=water|location=works|type=infinite\nbuffer|item=clay|onhand=2\n"
        "itemsupplier|item=clay|supplier=Pit|leadtime=P2D|hard_safety_leadtime=3600|cost=1.5|"
        "sizemultiple=25\n");
    assert_contains(got.state, "step|10|resource|works|name|Throw|duration|90|per_unit|600\n");
    assert_contains(got.state, "step|20|resource|works|name|Fire|duration|86400|lag|7200\n");
    assert_contains(got.state, "order|D1|product|Deliver pot|quantity|6|due|86400|late_cost|100\n");
    assert_contains(got.state, "material|pot|source|Make pot|product|Make pot|minimum|5\n");
    assert_contains(got.state, "source|Pit|lead_time|176400|cost|1.5|minimum|1|multiple|25\n");
    assert_contains(got.state, "material|clay|quantity|2|arrival|0|count|yes\n");
    assert_contains(got.state, "product|Make pot|step|10|material|clay|quantity|0.5\n");
    cr_expect_eq(table_group(got.scenario->tables[TABLE_MATERIALS], name_intern("Make pot"))->len,
                 1);
    assert_contains(got.omissions, "\n1 by-products: left out\n");
}

Test(frepple, a_yield_and_a_largest_lot_are_cycles)
{
    struct imported got =
        import_sound(TODAY "resource|name=press\n"
                           "operation|name=Mould|type=time_per|duration_per=60|sizemultiple=1\n"
                           "operationmaterial|operation=Mould|item=lid|quantity=8|type=end\n"
                           "operationmaterial|operation=Mould|item=resin|quantity=-2\n"
                           "operation|name=Cut|type=time_per|duration_per=60\n"
                           "operationmaterial|operation=Cut|item=strip|quantity=4|type=end\n"
                           "operation|name=Bake|item=tile|duration=3600|sizemaximum=50\n"
                           "operationresource|operation=Bake|resource=press\n");
    assert_contains(got.state, "product|Mould|step|10|resource|plant|per_unit|60|per_cycle|8\n");
    assert_contains(got.state, "material|resin|quantity|0.25\n");
    assert_contains(got.state, "product|Mould|minimum|8|multiple|8\n");
    assert_contains(got.state, "product|Cut|step|10|resource|plant|per_unit|15\n");
    assert_contains(got.state, "resource|press|per_unit|3600|per_cycle|50\n");
}

Test(frepple, alternates_are_sources_within_their_dates)
{
    struct imported got = import_sound(
        TODAY "operation|name=Get pot|type=alternate|item=pot\n"
              "operation|name=Old|owner=Get pot|effective_end=2027-01-05\n"
              "operation|name=New|owner=Get "
              "pot|priority=2|effective_start=2027-01-05|effective_end=2030-12-31\n"
              "operation|name=Gone|owner=Get pot|effective_end=2026-01-01\n"
              "operation|name=Never|owner=Get pot|priority=0\n"
              "operationmaterial|operation=Get pot|item=red|quantity=-1|name=glaze\n"
              "operationmaterial|operation=Get pot|item=blue|quantity=-2|name=glaze\n");
    assert_contains(got.state, "product|Old|step|10|resource|plant|valid_until|86400\n");
    assert_contains(got.state, "product|New|step|10|resource|plant|valid_from|86400\n");
    cr_expect_eq(table_group(got.scenario->tables[TABLE_SOURCES], name_intern("pot"))->len, 2);
    assert_contains(got.state, "product|Old|step|10|material|glaze of Old|quantity|1\n");
    assert_contains(got.state,
                    "product|Use blue as glaze of Old|step|10|material|blue|quantity|2\n");
    cr_expect_eq(table_group(got.scenario->tables[TABLE_SOURCES], name_intern("glaze of Old"))->len,
                 2);
    assert_contains(got.omissions, "\n1 rows of operation that have expired");
    assert_contains(got.omissions, "\n1 rows of operation with priority 0");
}

Test(frepple, dependencies_order_steps_and_join_operations)
{
    struct imported got = import_sound(
        TODAY "demand|name=D|item=house|due=2027-02-01|quantity=1|operation=Build|batch=No 4\n"
              "operation|name=Build|type=routing\noperation|name=Dig\n"
              "operation|name=Walls|owner=Build|priority=1\noperation|name=Drains|owner=Build|"
              "priority=2\n"
              "operation|name=Roof|owner=Build|priority=3\n"
              "operationdependency|operation=Roof|blockedby=Walls|hard_safety_leadtime=60\n"
              "operationdependency|operation=Drains|blockedby=Dig|quantity=2\n");
    assert_contains(got.state, "name|Walls|after|none|lag|60\n");
    assert_contains(got.state, "name|Drains|after|none\n");
    assert_contains(got.state, "name|Roof|after|10\n");
    assert_contains(got.state,
                    "product|Build for No 4|step|20|material|Dig done for No 4|quantity|2\n");
    assert_contains(got.state, "material|Dig done for No 4|source|Dig for No 4|");
}

Test(frepple, stock_made_to_order_serves_its_own_batch)
{
    struct imported got = import_sound(
        TODAY
        "item|name=pot|type=make to order\nbuffer|item=pot|batch=green|onhand=9\n"
        "demand|name=D|item=pot|due=2027-02-01|quantity=1|batch=red\n"
        "operation|name=Glaze|item=pot\noperationmaterial|operation=Glaze|item=clay|quantity=-1\n");
    assert_contains(got.state, "material|pot for green|quantity|9|");
    assert_contains(got.state, "product|Deliver pot for red|step|10|material|pot for red|");
    assert_contains(got.state, "product|Glaze for red|step|10|material|clay|");
}

Test(frepple, places_that_supply_each_other_keep_a_way_to_the_maker)
{
    struct imported got = import_sound(
        TODAY
        "item|name=All\nitem|name=pot|owner=All\noperation|name=Make|item=pot|location=works\n"
        "demand|name=D1|item=pot|location=east|due=2027-02-01|quantity=1\n"
        "demand|name=D2|item=pot|location=west|due=2027-02-01|quantity=1\n"
        "itemdistribution|item=All|location=east|origin=west|leadtime=60\n"
        "itemdistribution|item=All|location=west|origin=east|leadtime=60\n"
        "itemdistribution|item=pot|location=east|origin=works|leadtime=3600\n"
        "distributionorder|reference=back|status=confirmed|item=pot|origin=west|destination=east|"
        "quantity=2|startdate=2027-01-05|enddate=2027-01-06\n");
    assert_contains(got.state,
                    "material|pot @ east|source|works|product|Ship pot @ works to east|");
    assert_contains(got.state, "material|pot @ west|source|east|");
    assert_contains(got.state,
                    "product|Ship pot @ works to east|step|10|resource|east|duration|3600\n");
    assert_contains(got.state, "supply|back|material|pot @ east|quantity|2|arrival|259200\n");
    assert_contains(got.omissions, "\n1 ways to replenish that would close a circle");
    assert_contains(got.omissions, "\n1 open orders that would close a circle");
}

Test(frepple, every_place_of_a_mesh_is_supplied_from_the_maker)
{
    enum { PLACES = 8 };
    g_autoptr(GString) lines = g_string_new(TODAY "operation|name=Make|item=pot|location=0\n");
    for (int to = PLACES - 1; to >= 0; to--) {
        g_string_append_printf(
            lines, "demand|name=D%d|item=pot|location=%d|due=2027-02-01|quantity=1\n", to, to);
        for (int from = 0; from < PLACES; from++)
            g_string_append_printf(lines, "itemdistribution|item=pot|location=%d|origin=%d\n", to,
                                   from);
    }
    cr_expect_null(strstr(import_sound(lines->str).omissions, "no way to be replenished"));
}

Test(frepple, demands_keep_their_rank_and_their_patience)
{
    struct imported got = import_sound(
        TODAY "demand|name=late|item=pot|due=2027-01-02 12:00:00|quantity=1|priority=1\n"
              "demand|name=LATE|item=pot|due=2027-01-05|quantity=1|priority=7|maxlateness=3600|"
              "status=quote\n"
              "demand|name=old|item=pot|due=2020-01-01|quantity=1|status=closed\n");
    assert_contains(got.state, "key|epoch|value|2027-01-02 00:00\nkey|now|value|172800\n");
    assert_contains(got.state,
                    "order|late|product|Deliver pot|quantity|1|due|43200|late_cost|200\n");
    assert_contains(
        got.state, "order|LATE (2)|product|Deliver "
                   "pot|quantity|1|due|259200|deadline|262800|late_cost|100|decline_cost|876100\n");
    assert_contains(got.omissions, "\n1 closed sales orders: left out\n");
    assert_contains(got.omissions, "\n1 materials with no way to be replenished");
}

/* With open orders, the epoch is a day before now. */
Test(frepple, open_orders_are_work_orders_and_supplies)
{
    struct imported got = import_sound(
        TODAY
        "buffer|item=clay|onhand=20\noperation|name=Make|type=routing|item=pot\n"
        "operation|name=Throw|owner=Make|priority=1\noperation|name=Fire|owner=Make|priority=2\n"
        "operationmaterial|operation=Throw|item=clay|quantity=-2\n"
        "operationplan|reference=M1|operation=Make|status=confirmed|quantity=5|quantity_completed="
        "1|startdate=2027-01-05|enddate=2027-01-06\n"
        "operationplan|reference=M2|operation=Make|status=approved|quantity=3\n"
        "operationplan|reference=M2a|owner=M2|operation=Throw|status=closed|quantity=3|startdate="
        "2027-01-03 08:00|enddate=2027-01-03 09:00\n"
        "operationplan|reference=M3|operation=Make|status=completed|quantity=2\n"
        "operationplan|reference=M4|operation=Make|status=proposed|quantity=2\n"
        "operationplan|reference=P1|type=PO|item=clay|status=confirmed|quantity=9|enddate=2026-12-"
        "01\n"
        "purchaseorder|reference=P1|item=clay|status=confirmed|quantity=7|enddate=2026-12-01\n");
    assert_contains(got.state,
                    "order|M1|product|Make|quantity|4|release|172800|due|259200|makes|pot\n");
    assert_contains(got.state, "order|M2|step|10|resource|plant|start|28800|actual_end|32400\n");
    assert_contains(got.state, "supply|M3|material|pot|quantity|2|arrival|86400\n");
    assert_contains(got.state, "supply|P1|material|clay|quantity|7|arrival|86400\n");
    assert_contains(got.state, "material|clay|quantity|16|arrival|86400|count|yes\n");
    cr_expect_eq(table_size(got.scenario->tables[TABLE_ORDERS]), 2);
    cr_expect_eq(table_size(got.scenario->tables[TABLE_SUPPLIES]), 4);
}

Test(frepple, old_versions_name_buffers_and_list_suboperations)
{
    struct imported got =
        import_sound(TODAY "buffer|name=pots|item=pot|producing=Make\nbuffer|name=bin|type=procure|"
                           "leadtime=60|onhand=3\n"
                           "operation|name=Make|type=operation_routing\noperation|name=Throw|type="
                           "operation_fixed_time|duration=5\n"
                           "suboperation|operation=Make|suboperation=Throw|priority=1\n"
                           "flow|operation=Throw|thebuffer=bin|quantity=-1\nflow|operation=Throw|"
                           "thebuffer=pots|quantity=1|type=end\n"
                           "resource|name=wheel\nload|operation=Throw|resource=wheel|quantity=1\n");
    assert_contains(got.state, "product|Make|step|10|resource|wheel|name|Throw|duration|5\n");
    assert_contains(got.state, "material|pot|source|Make|");
    assert_contains(got.state, "material|bin|source|supplier|lead_time|60|");
}
