/* What answers each route. openapi.yaml says what they take and give. */
#pragma once

#include "console/http/call.h"

/* account.c */
void api_get_account(struct call *call);
void api_post_sign_out(struct call *call);

/* monitor.c */
void api_get_health(struct call *call);
void api_get_metrics(struct call *call);
void api_get_stream(struct call *call);

/* look.c */
void api_get_status(struct call *call);
void api_get_plan(struct call *call);
void api_get_plant(struct call *call);
void api_get_history(struct call *call);
void api_get_mediation(struct call *call);
void api_get_report(struct call *call);

/* tables.c */
void api_get_columns(struct call *call);
void api_get_rows(struct call *call);

/* act.c */
void api_post_event(struct call *call);
void api_post_undo(struct call *call);
void api_post_mediation(struct call *call);
void api_post_improve(struct call *call);
void api_post_stop(struct call *call);
void api_post_extend(struct call *call);
void api_post_accept(struct call *call);
void api_post_reject(struct call *call);

/* questions.c */
void api_post_what_if(struct call *call);
void api_post_stress(struct call *call);

/* quotes.c */
void api_post_quote(struct call *call);
void api_post_take(struct call *call);

/* answers.c */
void api_get_answer(struct call *call);
void api_get_sheets(struct call *call);
