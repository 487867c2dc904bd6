#include "gui/draw/fonts.h"

#include <SDL2/SDL_ttf.h>
#include <fts.h>

#define PHASES      4
#define GLYPH_SLOTS 512
#define DPI         72

/* Each column holds the coverage of the pixel that starts at that quarter. */
struct glyph {
    uint32_t code;
    int advance, left; /* in quarters */
    int top;           /* above the baseline */
    int width, height;
    uint8_t *coverage;
};

struct face {
    TTF_Font *font;
    int capital_height;
    struct glyph glyphs[GLYPH_SLOTS];
};

/* The first file that the system has is taken. DejaVu is wider, so it is set smaller. */
static const struct choice {
    const char *file;
    float size;
} choices[FONTS][2] = {
    [FONT_BODY] = {{"Inter-Regular.otf", 12}, {"DejaVuSans.ttf", 11.4F}},
    [FONT_SMALL] = {{"Inter-Regular.otf", 11}, {"DejaVuSans.ttf", 10.2F}},
    [FONT_STRONG] = {{"Inter-SemiBold.otf", 12}, {"DejaVuSans-Bold.ttf", 10.8F}},
    [FONT_HEADING] = {{"Inter-SemiBold.otf", 15}, {"DejaVuSans-Bold.ttf", 13.6F}},
    [FONT_MONO] = {{"DejaVuSansMono.ttf", 11}, {"DejaVuSans.ttf", 10.2F}},
    [FONT_READOUT] = {{"Inter-Medium.otf", 19}, {"DejaVuSans.ttf", 18}},
};

static void find_files(struct arena *arena, const char *paths[FONTS][2])
{
    const char *only = getenv("PACKSIM_FONTS");
    const char *home = getenv("HOME");
    char *const usual[] = {
        arena_format(arena, "/usr/share/fonts"), arena_format(arena, "/usr/local/share/fonts"),
        arena_format(arena, "%s/.local/share/fonts", home != NULL ? home : ""), NULL};
    char *const chosen[] = {arena_format(arena, "%s/", only != NULL ? only : ""), NULL};
    FTS *walk =
        fts_open(only != NULL && *only != '\0' ? chosen : usual, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    for (FTSENT *entry = NULL; walk != NULL && (entry = fts_read(walk)) != NULL;) {
        for (int i = 0; i < 2 * FONTS; i++) {
            if (strcmp(entry->fts_name, choices[i / 2][i % 2].file) == 0) {
                paths[i / 2][i % 2] = arena_format(arena, "%s", entry->fts_path);
            }
        }
    }
    if (walk != NULL) {
        fts_close(walk);
    }
}

/* The size goes into the resolution, because SDL_ttf takes only whole points. */
static bool open_face(struct face *face, const char *path, float size_px)
{
    const unsigned dpi = (unsigned)lroundf(size_px * DPI / 10);
    face->font = path != NULL ? TTF_OpenFontDPI(path, 10, PHASES * dpi, dpi) : NULL;
    if (face->font != NULL) {
        TTF_SetFontHinting(face->font, TTF_HINTING_LIGHT);
        TTF_GlyphMetrics32(face->font, 'H', NULL, NULL, NULL, &face->capital_height, NULL);
    }
    return face->font != NULL;
}

bool fonts_open(struct fonts *fonts, float scale, struct error *err)
{
    const char *paths[FONTS][2] = {0};
    *fonts = (struct fonts){.scale = scale};
    if (TTF_Init() != 0) {
        return fail_with(err, "cannot start SDL_ttf: %s", TTF_GetError());
    }
    find_files(&fonts->arena, paths);
    for (int font = 0; font < FONTS; font++) {
        struct face *face = fonts->faces[font] = arena_alloc(&fonts->arena, sizeof *face);
        if (!open_face(face, paths[font][0], choices[font][0].size * scale) &&
            !open_face(face, paths[font][1], choices[font][1].size * scale)) {
            return fail_with(err,
                             "cannot find the font %s; install fonts-dejavu-core, or name its "
                             "folder in PACKSIM_FONTS",
                             choices[font][1].file);
        }
    }
    return true;
}

void fonts_close(struct fonts *fonts)
{
    for (int font = 0; font < FONTS && fonts->faces[font] != NULL; font++) {
        TTF_CloseFont(fonts->faces[font]->font);
        for (int slot = 0; slot < GLYPH_SLOTS; slot++) {
            free(fonts->faces[font]->glyphs[slot].coverage);
        }
    }
    if (fonts->scale > 0) {
        TTF_Quit();
    }
    arena_free(&fonts->arena);
    *fonts = (struct fonts){0};
}

/* Thin light strokes on a dark ground look too faint if their coverage is taken as it is. */
static uint8_t filter(const SDL_Surface *image, int x, int y)
{
    const uint8_t *row = (const uint8_t *)image->pixels + y * image->pitch;
    int sum = 0;
    for (int i = SDL_max(x, 0); i < SDL_min(x + PHASES, image->w); i++) {
        sum += row[i];
    }
    return (uint8_t)(255 * powf((float)sum / (255 * PHASES), 0.8F));
}

static void render(struct face *face, struct glyph *glyph, uint32_t code)
{
    int min_x = 0;
    int max_y = 0;
    int min_y = 0;
    int own_advance = 0;
    free(glyph->coverage);
    *glyph = (struct glyph){.code = code};
    TTF_GlyphMetrics32(face->font, code, &min_x, NULL, &min_y, &max_y, &own_advance);
    TTF_GlyphMetrics32(face->font, code >= '0' && code <= '9' ? '0' : code, NULL, NULL, NULL, NULL,
                       &glyph->advance);
    SDL_Surface *image = TTF_RenderGlyph32_Shaded(face->font, code, (SDL_Color){255, 255, 255, 255},
                                                  (SDL_Color){0, 0, 0, 255});
    if (image == NULL) {
        return;
    }
    const int first_row = SDL_max(0, TTF_FontAscent(face->font) - max_y);
    glyph->left = SDL_min(min_x, 0) + (glyph->advance - own_advance) / 2 - (PHASES - 1);
    glyph->top = max_y;
    glyph->width = image->w + PHASES - 1;
    glyph->coverage = malloc((size_t)glyph->width * (size_t)image->h);
    glyph->height = glyph->coverage != NULL ? SDL_min(max_y - min_y, image->h - first_row) : 0;
    for (int y = 0; y < glyph->height; y++) {
        for (int x = 0; x < glyph->width; x++) {
            glyph->coverage[y * glyph->width + x] = filter(image, x - (PHASES - 1), first_row + y);
        }
    }
    SDL_FreeSurface(image);
}

/* Moves *at past one character. */
static const struct glyph *next_glyph(struct face *face, const char *text, size_t *at)
{
    uint32_t code = (uint8_t)text[(*at)++];
    if (code >= 0xC0) {
        code &= code >= 0xF0 ? 0x07 : code >= 0xE0 ? 0x0F : 0x1F;
        while ((text[*at] & 0xC0) == 0x80) {
            code = (code << 6 | (text[(*at)++] & 0x3F)) & 0xFFFFF;
        }
    }
    code = code < ' ' ? ' ' : code;
    struct glyph *glyph = &face->glyphs[code < 256 ? code : 256 + code % (GLYPH_SLOTS - 256)];
    if (glyph->code != code) {
        render(face, glyph, code);
    }
    return glyph;
}

float font_width(struct fonts *fonts, enum font font, const char *text, size_t len)
{
    int quarters = 0;
    for (size_t at = 0; at < len;) {
        quarters += next_glyph(fonts->faces[font], text, &at)->advance;
    }
    return (float)quarters / PHASES / fonts->scale;
}

size_t font_fit(struct fonts *fonts, enum font font, const char *text, float width)
{
    float left = width * fonts->scale * PHASES + 1;
    size_t fits = 0;
    for (size_t at = 0; text[at] != '\0'; fits = at) {
        left -= (float)next_glyph(fonts->faces[font], text, &at)->advance;
        if (left < 0) {
            break;
        }
    }
    return fits;
}

static void draw_glyph(struct canvas *canvas, const struct glyph *glyph, int pen, int baseline,
                       uint32_t color)
{
    const struct box clip = canvas->clip;
    const int left = pen + glyph->left;
    const int top = baseline - glyph->top;
    const int first_x = SDL_max(clip.x0, (left + PHASES - 1) / PHASES);
    for (int y = SDL_max(clip.y0, top); y < SDL_min(clip.y1, top + glyph->height); y++) {
        const uint8_t *coverage = &glyph->coverage[(y - top) * glyph->width];
        uint32_t *row = &canvas->pixels[y * canvas->stride];
        for (int x = first_x; x < clip.x1 && x * PHASES - left < glyph->width; x++) {
            const uint32_t weight = coverage[x * PHASES - left];
            row[x] = color_blend(row[x], color, weight + (weight >> 7));
        }
    }
}

void font_draw(struct fonts *fonts, enum font font, struct canvas *canvas, struct point at,
               const char *text, size_t len, uint32_t color)
{
    struct face *face = fonts->faces[font];
    const int baseline = (int)lroundf(at.y * fonts->scale + (float)face->capital_height / 2);
    int pen = (int)lroundf(at.x * fonts->scale) * PHASES;
    for (size_t i = 0; i < len;) {
        const struct glyph *glyph = next_glyph(face, text, &i);
        draw_glyph(canvas, glyph, pen, baseline, color);
        pen += glyph->advance;
    }
}
