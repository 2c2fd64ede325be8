/* Options in the terms of the parts below the command line. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "campaign/campaign.h"
#include "cli/options.h"

/* The parts that --target and --device name: for each target the devices given for it, or else its
 * default. With neither flag, the default parts of `usual`, or if that is NULL the iCE40 HX8K. */
bool options_devices(const Options *options, const List *usual, DeviceList *devices, Error *error);

/* All the flags about running, with the devices as above. */
bool options_campaign(const Options *options, const List *usual, CampaignSettings *settings,
                      Error *error);

/* From the first value of each flag about how a core is built. */
Request options_request(const Options *options, const Device *device);

Format options_format(const Options *options);

#endif
