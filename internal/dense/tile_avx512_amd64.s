//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A tile has up to 8 rows of up to three vectors, in Z0-Z23. Macros whose names
// end in 1, 2 or 3 act on that many vectors of a row.

#define ROWS4(OP) \
	OP((AX), Z0, Z1, Z2); \
	OP((AX)(R8*8), Z3, Z4, Z5); \
	OP((AX)(R9*8), Z6, Z7, Z8); \
	OP((AX)(R10*8), Z9, Z10, Z11)

#define ROWS8(OP) \
	ROWS4(OP); \
	OP((AX)(R11*8), Z12, Z13, Z14); \
	OP((AX)(R12*8), Z15, Z16, Z17); \
	OP((AX)(R13*8), Z18, Z19, Z20); \
	OP((AX)(R14*8), Z21, Z22, Z23)

#define CLEAR1(a, x, y, z) VPXORQ x, x, x
#define CLEAR2(a, x, y, z) CLEAR1(a, x, y, z); VPXORQ y, y, y
#define CLEAR3(a, x, y, z) CLEAR2(a, x, y, z); VPXORQ z, z, z

#define FMA1(a, x, y, z) VBROADCASTSD a, Z27; VFMADD231PD Z24, Z27, x
#define FMA2(a, x, y, z) FMA1(a, x, y, z); VFMADD231PD Z25, Z27, y
#define FMA3(a, x, y, z) FMA2(a, x, y, z); VFMADD231PD Z26, Z27, z

#define LOAD1 VMOVUPD.Z (BX), K1, Z24
#define LOAD3 VMOVUPD (BX), Z24; VMOVUPD 64(BX), Z25; VMOVUPD.Z 128(BX), K3, Z26
#define LOAD2 VMOVUPD (BX), Z24; VMOVUPD.Z 64(BX), K2, Z25
#define LOADFULL VMOVUPD (BX), Z24; VMOVUPD 64(BX), Z25; VMOVUPD 128(BX), Z26

// PRODUCT accumulates CX rank-one updates, then jumps to done.
#define PRODUCT(loop, ROWS, CLEAR, LOAD, FMA, done) \
	ROWS(CLEAR); \
loop: \
	LOAD; \
	ROWS(FMA); \
	ADDQ SI, AX; \
	ADDQ DX, BX; \
	DECQ CX; \
	JNZ  loop; \
	JMP  done

// OFFSET sets next to the offset in A of row i, or of the last row if there
// are no more than i, so that a short tile reads nothing outside A.
#define OFFSET(i, prev, next) LEAQ (prev)(SI*1), next; CMPQ DX, $i; CMOVQLE prev, next

// MASKS spreads the column bits in r over K1, K2 and K3.
#define MASKS(r) KMOVD r, K1; KSHIFTRD $8, K1, K2; KSHIFTRD $16, K1, K3

// COLUMNS sets R15 to one bit for each column of the tile.
#define COLUMNS MOVQ tile_n(DI), CX; MOVQ $1, R15; SHLQ CX, R15; DECQ R15; MASKS(R15)

#define SET(x, off, k) VMULPD Z30, x, x; VMOVUPD x, k, off(BX)
#define SET1(x, y, z) SET(x, 0, K1)
#define SET2(x, y, z) SET1(x, y, z); SET(y, 64, K2)
#define SET3(x, y, z) SET2(x, y, z); SET(z, 128, K3)

#define ADD(x, off, k) VMULPD Z30, x, x; VFMADD231PD off(BX), Z31, k, x
#define ADD1(x, y, z) ADD(x, 0, K1); VMOVUPD x, K1, (BX)
#define ADD2(x, y, z) ADD(y, 64, K2); ADD1(x, y, z); VMOVUPD y, K2, 64(BX)
#define ADD3(x, y, z) ADD(z, 128, K3); ADD2(x, y, z); VMOVUPD z, K3, 128(BX)

// STOREROW writes one row. R8>>8 has a bit for each column up to the diagonal.
#define STOREROW(OP, x, y, z) \
	MOVQ R8, R9; \
	SHRQ $8, R9; \
	ANDQ R15, R9; \
	MASKS(R9); \
	OP(x, y, z); \
	DECQ DX; \
	JZ   done; \
	LEAQ 1(R8)(R8*1), R8; \
	LEAQ (BX)(SI*8), BX

#define STORE(OP) \
	STOREROW(OP, Z0, Z1, Z2); \
	STOREROW(OP, Z3, Z4, Z5); \
	STOREROW(OP, Z6, Z7, Z8); \
	STOREROW(OP, Z9, Z10, Z11); \
	STOREROW(OP, Z12, Z13, Z14); \
	STOREROW(OP, Z15, Z16, Z17); \
	STOREROW(OP, Z18, Z19, Z20); \
	STOREROW(OP, Z21, Z22, Z23)

// BEGINSTORE loads the operands of STORE and tests whether β is zero.
#define BEGINSTORE \
	VBROADCASTSD tile_alpha(DI), Z30; \
	VBROADCASTSD tile_beta(DI), Z31; \
	MOVQ tile_c(DI), BX; \
	MOVQ tile_cRow(DI), SI; \
	MOVQ tile_m(DI), DX; \
	MOVQ tile_diag(DI), CX; \
	MOVQ $512, R8; \
	ROLQ CX, R8; \
	DECQ R8; \
	MOVQ tile_beta(DI), CX; \
	SHLQ $1, CX

// func multiplyAVX512(t *tile)
TEXT ·multiplyAVX512(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), DI
	COLUMNS
	MOVQ tile_m(DI), DX
	CMPQ tile_k(DI), $32
	JLT  offsets
	MOVQ tile_c(DI), BX
	MOVQ tile_cRow(DI), SI
	MOVQ DX, CX

prefetch:
	PREFETCHT0 (BX)
	PREFETCHT0 64(BX)
	PREFETCHT0 128(BX)
	PREFETCHT0 184(BX)
	LEAQ       (BX)(SI*8), BX
	DECQ       CX
	JNZ        prefetch

offsets:
	MOVQ tile_aRow(DI), SI
	XORQ CX, CX
	OFFSET(1, CX, R8)
	OFFSET(2, R8, R9)
	OFFSET(3, R9, R10)
	OFFSET(4, R10, R11)
	OFFSET(5, R11, R12)
	OFFSET(6, R12, R13)
	OFFSET(7, R13, R14)
	MOVQ tile_a(DI), AX
	MOVQ tile_b(DI), BX
	MOVQ tile_k(DI), CX
	MOVQ tile_aStep(DI), SI
	MOVQ tile_bStep(DI), DX
	SHLQ $3, SI
	SHLQ $3, DX
	CMPQ tile_n(DI), $8
	JLE  one
	CMPQ tile_n(DI), $16
	JLE  two
	CMPQ tile_m(DI), $4
	JLE  short3
	CMPQ tile_n(DI), $24
	JLT  tall3
	PRODUCT(loopFull, ROWS8, CLEAR3, LOADFULL, FMA3, store3)

tall3:
	PRODUCT(loop83, ROWS8, CLEAR3, LOAD3, FMA3, store3)

short3:
	PRODUCT(loop43, ROWS4, CLEAR3, LOAD3, FMA3, store3)

two:
	CMPQ tile_m(DI), $4
	JLE  short2
	PRODUCT(loop82, ROWS8, CLEAR2, LOAD2, FMA2, store2)

short2:
	PRODUCT(loop42, ROWS4, CLEAR2, LOAD2, FMA2, store2)

one:
	CMPQ tile_m(DI), $4
	JLE  short1
	PRODUCT(loop81, ROWS8, CLEAR1, LOAD1, FMA1, store1)

short1:
	PRODUCT(loop41, ROWS4, CLEAR1, LOAD1, FMA1, store1)

store3:
	BEGINSTORE
	JZ set3
	STORE(ADD3)

set3:
	STORE(SET3)

store2:
	BEGINSTORE
	JZ set2
	STORE(ADD2)

set2:
	STORE(SET2)

store1:
	BEGINSTORE
	JZ set1
	STORE(ADD1)

set1:
	STORE(SET1)

done:
	VZEROUPPER
	RET

// Forward substitution keeps solved rows in registers. AX is the current row
// of the triangle, CX walks along it, and BX is the current row of C.

#define BEGIN(x, y, z) \
	VMOVUPD.Z (BX), K1, x; \
	VMOVUPD.Z 64(BX), K2, y; \
	VMOVUPD.Z 128(BX), K3, z; \
	MOVQ AX, CX

#define ELIMINATE(p, q, r, x, y, z) \
	VBROADCASTSD (CX), Z27; \
	VFNMADD231PD p, Z27, x; \
	VFNMADD231PD q, Z27, y; \
	VFNMADD231PD r, Z27, z; \
	LEAQ (CX)(R11*8), CX

#define FINISH(x, y, z) \
	VDIVSD (CX), X31, X28; \
	VBROADCASTSD X28, Z28; \
	VMULPD Z28, x, x; \
	VMULPD Z28, y, y; \
	VMULPD Z28, z, z; \
	VMOVUPD x, K1, (BX); \
	VMOVUPD y, K2, 64(BX); \
	VMOVUPD z, K3, 128(BX); \
	DECQ DX; \
	JZ   done; \
	LEAQ (AX)(R10*8), AX; \
	LEAQ (BX)(SI*8), BX

#define AFTER1(x, y, z) BEGIN(x, y, z); ELIMINATE(Z0, Z1, Z2, x, y, z)
#define AFTER2(x, y, z) AFTER1(x, y, z); ELIMINATE(Z3, Z4, Z5, x, y, z)
#define AFTER3(x, y, z) AFTER2(x, y, z); ELIMINATE(Z6, Z7, Z8, x, y, z)
#define AFTER4(x, y, z) AFTER3(x, y, z); ELIMINATE(Z9, Z10, Z11, x, y, z)
#define AFTER5(x, y, z) AFTER4(x, y, z); ELIMINATE(Z12, Z13, Z14, x, y, z)
#define AFTER6(x, y, z) AFTER5(x, y, z); ELIMINATE(Z15, Z16, Z17, x, y, z)
#define AFTER7(x, y, z) AFTER6(x, y, z); ELIMINATE(Z18, Z19, Z20, x, y, z)
#define SOLVE(PREPARE, x, y, z) PREPARE(x, y, z); FINISH(x, y, z)

// func substituteAVX512(t *tile)
TEXT ·substituteAVX512(SB), NOSPLIT, $0-8
	MOVQ  t+0(FP), DI
	COLUMNS
	MOVQ  tile_a(DI), AX
	MOVQ  tile_aRow(DI), R10
	MOVQ  tile_aStep(DI), R11
	MOVQ  tile_c(DI), BX
	MOVQ  tile_cRow(DI), SI
	MOVQ  tile_m(DI), DX
	MOVQ  $0x3FF0000000000000, CX // 1.0
	VMOVQ CX, X31
	SOLVE(BEGIN, Z0, Z1, Z2)
	SOLVE(AFTER1, Z3, Z4, Z5)
	SOLVE(AFTER2, Z6, Z7, Z8)
	SOLVE(AFTER3, Z9, Z10, Z11)
	SOLVE(AFTER4, Z12, Z13, Z14)
	SOLVE(AFTER5, Z15, Z16, Z17)
	SOLVE(AFTER6, Z18, Z19, Z20)
	SOLVE(AFTER7, Z21, Z22, Z23)

done:
	VZEROUPPER
	RET
