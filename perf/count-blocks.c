// A qemu plugin for perf/arm-instructions. At exit it prints a line for each block of guest code that ran: its offset
// in the program, and the instructions executed in it.

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

// Debian ships no header for plugins, so the few calls used are declared here. These are as in qemu 7.2 and 8.
struct qemu_plugin_tb;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *, void (*)(unsigned, void *), int flags, void *data);
void qemu_plugin_register_atexit_cb(uint64_t id, void (*)(uint64_t, void *), void *data);
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *);
uint64_t qemu_plugin_tb_vaddr(const struct qemu_plugin_tb *);
uint64_t qemu_plugin_start_code(void);
void qemu_plugin_outs(const char *);

int qemu_plugin_version = 1;

struct block {
    uint64_t offset, instructions, runs;
    struct block *next;
};

static struct block *blocks;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

// Not atomic: only one thread of hark does any work.
static void ran(unsigned cpu, void *block) { ((struct block *)block)->runs++; }

static void translated(uint64_t id, struct qemu_plugin_tb *code) {
    struct block *block = malloc(sizeof *block);
    uint64_t offset = qemu_plugin_tb_vaddr(code) - qemu_plugin_start_code();
    pthread_mutex_lock(&lock);
    *block = (struct block){offset, qemu_plugin_tb_n_insns(code), 0, blocks};
    blocks = block;
    pthread_mutex_unlock(&lock);
    qemu_plugin_register_vcpu_tb_exec_cb(code, ran, 0, block);
}

static void ended(uint64_t id, void *unused) {
    for (struct block *block = blocks; block; block = block->next) {
        char line[64];
        snprintf(line, sizeof line, "%" PRIu64 " %" PRIu64 "\n", block->offset, block->instructions * block->runs);
        qemu_plugin_outs(line);
    }
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(id, translated);
    qemu_plugin_register_atexit_cb(id, ended, NULL);
    return 0;
}
