// A rule with one fault, chosen by defining one of these macros.

#define _DEFAULT_SOURCE

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "evenkeel_rule.h"

#ifndef NAME
#define NAME "faulty"
#endif
#ifndef SIZE
#define SIZE sizeof(EvenkeelRule)
#endif
#ifndef VERSION
#define VERSION EVENKEEL_ABI_VERSION
#endif
#ifndef LOAD
#define LOAD
#endif
#ifndef UNLOAD
#define UNLOAD
#endif
#ifndef CREATE
#define CREATE
#endif
#ifndef DESTROY
#define DESTROY
#endif
#ifndef ORDER
#define ORDER
#endif
#ifndef PLACE
#define PLACE return EVENKEEL_DECLINED
#endif
#ifndef ENTRY
#define ENTRY evenkeel_rule
#endif

int function_of_no_library(void);

static void crash(void) { *(volatile int *volatile)NULL = 1; }

static void hang(void) { for (volatile bool stuck = true; stuck;) {} }

static int recurse(volatile char *outer) {
    volatile char frame[512] = {outer ? outer[0] : 0};
    return recurse(frame) + frame[1];
}

static int32_t fit(const EvenkeelOffer *offer, EvenkeelPosition *position) {
    EvenkeelRegion whole = {.columns = offer->bin->columns, .rows = offer->bin->rows};
    return offer->first_fit(offer, whole, EVENKEEL_SCAN_LEFT_THEN_BOTTOM, position) ? EVENKEEL_OK : EVENKEEL_DECLINED;
}

__attribute__((constructor)) static void load(void) { LOAD; }

__attribute__((destructor)) static void unload(void) { UNLOAD; }

static int32_t create(const EvenkeelSetup *setup, void **state, EvenkeelMessage *message) {
    CREATE;
    return EVENKEEL_OK;
}

static void destroy(void *state) { DESTROY; }

static int32_t sort(void *state, const EvenkeelSetup *setup, size_t *order, EvenkeelMessage *message) {
    ORDER;
    return EVENKEEL_OK;
}

static int32_t place(void *state, const EvenkeelOffer *offer, EvenkeelPosition *position, EvenkeelMessage *message) {
    PLACE;
    return EVENKEEL_OK;
}

const EvenkeelRule *ENTRY(uint32_t host_abi_version) {
    static const EvenkeelRule rule = {
        .size = SIZE, .abi_version = VERSION, .name = NAME,
        .create = create, .order = sort, .place = place, .destroy = destroy,
    };
    return &rule;
}
