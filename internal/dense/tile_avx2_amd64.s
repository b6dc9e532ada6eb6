//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A tile has up to 4 rows of up to three vectors, in Y0-Y11. Macros whose names
// end in 1, 2 or 3 act on that many vectors of a row.

// The window of 12 words that starts n words before the middle of this table
// is the mask of the first n columns.
#define ONES(i) DATA masks<>+i(SB)/8, $-1; DATA masks<>+(i+8)(SB)/8, $-1; DATA masks<>+(i+16)(SB)/8, $-1
ONES(0)
ONES(24)
ONES(48)
ONES(72)
GLOBL masks<>(SB), RODATA|NOPTR, $192

// MASK points R15 at the mask of the first n columns, and destroys n.
#define MASK(n) NEGQ n; LEAQ masks<>+96(SB), R15; LEAQ (R15)(n*8), R15

// GET and PUT move a vector under the mask, by way of Y15.
#define GET(off, x) VMOVUPD off(R15), Y15; VMASKMOVPD off(BX), Y15, x
#define PUT(off, x) VMOVUPD off(R15), Y15; VMASKMOVPD x, Y15, off(BX)

#define ROWS(OP) \
	OP((AX), Y0, Y1, Y2); \
	OP((AX)(R8*8), Y3, Y4, Y5); \
	OP((AX)(R9*8), Y6, Y7, Y8); \
	OP((AX)(R10*8), Y9, Y10, Y11)

#define CLEAR(a, x, y, z) VXORPD x, x, x; VXORPD y, y, y; VXORPD z, z, z

#define FMA1(a, x, y, z) VBROADCASTSD a, Y15; VFMADD231PD Y12, Y15, x
#define FMA2(a, x, y, z) FMA1(a, x, y, z); VFMADD231PD Y13, Y15, y
#define FMA3(a, x, y, z) FMA2(a, x, y, z); VFMADD231PD Y14, Y15, z

#define LOAD1 GET(0, Y12)
#define LOAD2 VMOVUPD (BX), Y12; GET(32, Y13)
#define LOAD3 VMOVUPD (BX), Y12; VMOVUPD 32(BX), Y13; GET(64, Y14)
#define LOADFULL VMOVUPD (BX), Y12; VMOVUPD 32(BX), Y13; VMOVUPD 64(BX), Y14

// PRODUCT accumulates CX rank-one updates.
#define PRODUCT(loop, LOAD, FMA) \
loop: \
	LOAD; \
	ROWS(FMA); \
	ADDQ SI, AX; \
	ADDQ DX, BX; \
	DECQ CX; \
	JNZ  loop; \
	JMP  store

// OFFSET sets next to the offset in A of row i, or of the last row if there
// are no more than i, so that a short tile reads nothing outside A.
#define OFFSET(i, prev, next) LEAQ (prev)(SI*1), next; CMPQ DX, $i; CMOVQLE prev, next

#define TIMESALPHA(a, x, y, z) VMULPD Y12, x, x; VMULPD Y12, y, y; VMULPD Y12, z, z

#define SETFULL(x, y, z) VMOVUPD x, (BX); VMOVUPD y, 32(BX); VMOVUPD z, 64(BX)
#define ADDFULL(x, y, z) \
	VFMADD231PD (BX), Y13, x; \
	VFMADD231PD 32(BX), Y13, y; \
	VFMADD231PD 64(BX), Y13, z; \
	SETFULL(x, y, z)

// ROWMASK selects the first max(0, min(R8, R9)) columns: R8 is the width of
// the tile, and R9 counts the columns up to the diagonal.
#define ROWMASK \
	MOVQ R8, CX; \
	CMPQ R9, CX; \
	CMOVQLT R9, CX; \
	TESTQ CX, CX; \
	CMOVQLT R10, CX; \
	MASK(CX); \
	INCQ R9

#define ADD(off, x) GET(off, Y14); VFMADD231PD Y14, Y13, x
#define SETEDGE(x, y, z) ROWMASK; PUT(0, x); PUT(32, y); PUT(64, z)
#define ADDEDGE(x, y, z) ROWMASK; ADD(0, x); ADD(32, y); ADD(64, z); PUT(0, x); PUT(32, y); PUT(64, z)

#define NEXTROW DECQ DX; JZ done; LEAQ (BX)(SI*8), BX

#define STORE(OP) \
	OP(Y0, Y1, Y2); NEXTROW; \
	OP(Y3, Y4, Y5); NEXTROW; \
	OP(Y6, Y7, Y8); NEXTROW; \
	OP(Y9, Y10, Y11); JMP done

// func multiplyAVX2(t *tile)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), DI
	MOVQ tile_m(DI), DX
	MOVQ tile_c(DI), BX
	MOVQ tile_cRow(DI), SI
	MOVQ DX, CX

prefetch:
	PREFETCHT0 (BX)
	PREFETCHT0 88(BX)
	LEAQ       (BX)(SI*8), BX
	DECQ       CX
	JNZ        prefetch

	MOVQ tile_aRow(DI), SI
	OFFSET(1, CX, R8)
	OFFSET(2, R8, R9)
	OFFSET(3, R9, R10)
	MOVQ tile_n(DI), CX
	MASK(CX)
	MOVQ tile_a(DI), AX
	MOVQ tile_b(DI), BX
	MOVQ tile_k(DI), CX
	MOVQ tile_aStep(DI), SI
	MOVQ tile_bStep(DI), DX
	SHLQ $3, SI
	SHLQ $3, DX
	ROWS(CLEAR)
	CMPQ tile_n(DI), $4
	JLE  one
	CMPQ tile_n(DI), $8
	JLE  two
	CMPQ tile_n(DI), $12
	JLT  three
	PRODUCT(loopFull, LOADFULL, FMA3)

three:
	PRODUCT(loop3, LOAD3, FMA3)

two:
	PRODUCT(loop2, LOAD2, FMA2)

one:
	PRODUCT(loop1, LOAD1, FMA1)

store:
	VBROADCASTSD tile_alpha(DI), Y12
	VBROADCASTSD tile_beta(DI), Y13
	ROWS(TIMESALPHA)
	MOVQ         tile_c(DI), BX
	MOVQ         tile_cRow(DI), SI
	MOVQ         tile_m(DI), DX
	MOVQ         tile_n(DI), R8
	MOVQ         tile_diag(DI), R9
	INCQ         R9
	XORQ         R10, R10
	MOVQ         tile_beta(DI), AX
	CMPQ         R8, $12
	JLT          edge
	CMPQ         R9, $12
	JLT          edge
	SHLQ         $1, AX
	JZ           setFull
	STORE(ADDFULL)

setFull:
	STORE(SETFULL)

edge:
	SHLQ $1, AX
	JZ   setEdge
	STORE(ADDEDGE)

setEdge:
	STORE(SETEDGE)

done:
	VZEROUPPER
	RET

// Forward substitution keeps solved rows in registers. AX is the current row
// of the triangle, CX walks along it, and BX is the current row of C.

#define BEGIN(x, y, z) GET(0, x); GET(32, y); GET(64, z); MOVQ AX, CX

#define ELIMINATE(p, q, r, x, y, z) \
	VBROADCASTSD (CX), Y12; \
	VFNMADD231PD p, Y12, x; \
	VFNMADD231PD q, Y12, y; \
	VFNMADD231PD r, Y12, z; \
	LEAQ (CX)(R11*8), CX

#define AFTER1(x, y, z) BEGIN(x, y, z); ELIMINATE(Y0, Y1, Y2, x, y, z)
#define AFTER2(x, y, z) AFTER1(x, y, z); ELIMINATE(Y3, Y4, Y5, x, y, z)
#define AFTER3(x, y, z) AFTER2(x, y, z); ELIMINATE(Y6, Y7, Y8, x, y, z)

#define SOLVE(PREPARE, x, y, z) \
	PREPARE(x, y, z); \
	VDIVSD (CX), X13, X12; \
	VBROADCASTSD X12, Y12; \
	TIMESALPHA(0, x, y, z); \
	PUT(0, x); PUT(32, y); PUT(64, z); \
	NEXTROW; \
	LEAQ (AX)(R10*8), AX

// func substituteAVX2(t *tile)
TEXT ·substituteAVX2(SB), NOSPLIT, $0-8
	MOVQ  t+0(FP), DI
	MOVQ  tile_n(DI), CX
	MASK(CX)
	MOVQ  tile_a(DI), AX
	MOVQ  tile_aRow(DI), R10
	MOVQ  tile_aStep(DI), R11
	MOVQ  tile_c(DI), BX
	MOVQ  tile_cRow(DI), SI
	MOVQ  tile_m(DI), DX
	MOVQ  $0x3FF0000000000000, CX // 1.0
	VMOVQ CX, X13
	SOLVE(BEGIN, Y0, Y1, Y2)
	SOLVE(AFTER1, Y3, Y4, Y5)
	SOLVE(AFTER2, Y6, Y7, Y8)
	SOLVE(AFTER3, Y9, Y10, Y11)

done:
	VZEROUPPER
	RET
