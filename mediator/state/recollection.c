#include "mediator/state/recollection.h"

#include "common/base/deflate.h"
#include "mediator/state/brief.h"

enum { UNABRIDGED = 20, MOST_LINES = 3, MOST_PLACES = 20 };

/* Format 1 kept them all among the live records, where they stay as they are. */
static const char live[] = "mediations", past[] = STORE_PAST "mediations";
/* These are replaced, which would leave gaps in the past's pages. */
static const char latest[] = "latest mediations";

static Entente__Mediation *load_latest(struct store *store, Arena *arena, uint64_t number)
{
    g_autoptr(GBytes) small = store_get(store, latest, store_key(number).text);
    g_autoptr(GBytes) bytes =
        small ? bytes_inflate(g_bytes_get_data(small, NULL), g_bytes_get_size(small)) : NULL;
    return bytes ? message_unpack(arena, &entente__mediation__descriptor,
                                  g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes))
                 : NULL;
}

/* Cuts every list in a message, and in those that it holds, down to its first few. Costs and places
 * stay. */
static void shorten(ProtobufCMessage *message)
{
    const ProtobufCMessageDescriptor *type = message->descriptor;
    for (unsigned f = 0; f < type->n_fields && type != &entente__row__descriptor; f++) {
        const ProtobufCFieldDescriptor *field = &type->fields[f];
        if (field->label != PROTOBUF_C_LABEL_REPEATED ||
            field->descriptor == &entente__cost__descriptor ||
            field->descriptor == &entente__placement__descriptor)
            continue;
        size_t *count = G_STRUCT_MEMBER_P(message, field->quantifier_offset);
        *count = MIN(*count, MOST_LINES);
        for (size_t i = 0; field->type == PROTOBUF_C_TYPE_MESSAGE && i < *count; i++)
            shorten(G_STRUCT_MEMBER(ProtobufCMessage **, message, field->offset)[i]);
    }
}

static void keep_places_if_few(Entente__Proposal *proposal)
{
    if (proposal->n_placed + proposal->n_removed <= MOST_PLACES)
        return;
    proposal->left_out += proposal->n_placed + proposal->n_removed;
    proposal->n_placed = proposal->n_removed = proposal->n_stood = 0;
}

static void abridge(struct store *store, uint64_t number)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Mediation *mediation = load_latest(store, arena, number);
    if (!mediation)
        return;
    size_t kept = 0;
    EACH (Entente__Proposal, proposal, mediation, proposals) {
        bool chosen = *mediation->accepted ? g_str_equal(proposal->id, mediation->accepted) : !kept;
        keep_places_if_few(proposal);
        proposal->n_relaxations = chosen ? proposal->n_relaxations : 0;
        EACH (Entente__Relaxation, relaxation, proposal, relaxations)
            relaxation->n_causes = 0;
        if (chosen || kept + 1 < MOST_LINES)
            mediation->proposals[kept++] = proposal;
    }
    mediation->n_proposals = kept;
    shorten(&mediation->base);
    mediation->abridged = true;
    store_delete(store, latest, store_key(number).text);
    message_store(store, past, store_key(number).text, mediation);
}

void archive_mediation(struct mediator *mediator, const Entente__Mediation *mediation)
{
    struct store *store = mediator->host->store;
    struct store_key key = store_key(mediation->number);
    if (mediation->state == ENTENTE__MEDIATION__STATE__OPEN) {
        message_store(store, live, key.text, mediation);
        return;
    }
    g_autoptr(Arena) arena = arena_new();
    store_delete(store, live, key.text);
    g_autoptr(GBytes) brief = message_pack(mediation_in_brief(arena, mediator, mediation));
    g_autoptr(GBytes) small = bytes_deflate(g_bytes_get_data(brief, NULL), g_bytes_get_size(brief));
    store_put(store, latest, key.text, g_bytes_get_data(small, NULL), g_bytes_get_size(small));
    if (mediation->number > UNABRIDGED)
        abridge(store, mediation->number - UNABRIDGED);
}

Entente__Mediation *archived_mediation(const struct mediator *mediator, Arena *arena,
                                       uint64_t number)
{
    const ProtobufCMessageDescriptor *type = &entente__mediation__descriptor;
    struct store *store = mediator->host->store;
    Entente__Mediation *found = message_load(arena, type, store, live, store_key(number).text);
    found = found ? found : load_latest(store, arena, number);
    return found ? found : message_load(arena, type, store, past, store_key(number).text);
}
