#include "cli/parallel.h"

#include "cli/message.h"
#include "sweep/team.h"

int cli_team_exit_status(vb_status status, const vb_error *error) {
    if (status && team_leads()) cli_note("%s", error->message);
    return cli_exit_status(status);
}

int cli_join_team(vb_status status, vb_error *error) {
    if (team_start(error)) status = error->status;
    return cli_team_exit_status(team_agree(status, error), error);
}
