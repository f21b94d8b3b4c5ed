//! The constants of the machine, from which every method's time on one thread is estimated.
//! `cargo run --release -p habicht-poly --example tune` measures them.

/// One row of the table.
pub struct Constant {
    pub name: &'static str,
    pub unit: &'static str,
    pub value: fn(&mut Costs) -> &mut f64,
}

macro_rules! table {
    ($($name:ident = $value:literal $unit:literal)*) => {
        #[derive(Clone, Debug)]
        pub struct Costs {
            $(#[doc = $unit] pub $name: f64,)*
        }

        impl Costs {
            pub const MEASURED: Costs = Costs { $($name: $value,)* };
            pub const TABLE: &[Constant] = &[$(
                Constant { name: stringify!($name), unit: $unit, value: |costs| &mut costs.$name },
            )*];
        }
    };
}

table! {
    // Integers
    word_product = 20.0 "ns for a product that fits a word"
    integer_allocation = 85.0 "ns for any longer product"
    integer_limb = 2.0 "ns for a limb of the longer factor"
    schoolbook_limb = 1.0 "ns for a pair of limbs"
    karatsuba_limb = 3.6 "ns for a limb of the longer factor, times the shorter length^0.585"
    fourier_limb = 22.0 "ns for a limb of the longer factor, times log2 of the shorter length"
    wide_residue_product = 6.5 "products of integers for one modulo a number of their size"
    integer_gcd = 25.0 "products of integers for one gcd"

    // The remainder theorem
    crt_number = 60.0 "ns for a number"
    crt_prime = 20.0 "ns for a residue"
    crt_pair = 0.25 "ns for a pair of residues of one number"
    crt_tree_prime = 500.0 "ns for a prime of a tree"
    crt_tree_growth = 40.0 "ns for a prime of a tree, times the root of their number"

    // Dense products of word residues
    row_pass = 60.0 "ns for a pass over a row"
    row_entry = 0.6 "ns for an entry of a pass in lanes"
    wide_row_entry = 1.8 "ns for an entry of a pass whose modulus is too wide for lanes"
    dot_product = 0.7 "ns for a product within a dot product"
    dot_reduction = 7.0 "ns for a dot product"
    transform_setup = 150.0 "ns for a transform"
    transform_entry = 0.4 "ns for an entry of a transform"
    transform_level = 0.13 "ns for an entry in one level of a transform"

    // Dense products over Z
    convolution_prime = 2000.0 "ns for a prime whose tables are cached"
    convolution_entry = 13.0 "ns for a coefficient modulo such a prime"
    uncached_prime = 12000.0 "ns for any other prime"
    uncached_entry = 20.0 "ns for a coefficient modulo such a prime"
    convolution_word = 5.0 "ns to rebuild a coefficient that fits a word"
    convolution_number = 40.0 "ns to rebuild any other"
    convolution_pair = 1.0 "ns for a pair of its residues"
    packed_entry = 40.0 "ns to pack and unpack a coefficient"
    packed_bit = 1.0 "ns for a bit of a packed product of 50,000 bits"

    // Sparse products, quotients and powers
    product_setup = 400.0 "ns for a product of polynomials"
    word_step = 0.7 "ns for a word of the sum, to add a product of two words"
    limb_step = 0.6 "ns for the square of the words of the sum, up to eight"
    integer_step = 30.0 "ns to add a product of integers"
    wide_step = 90.0 "ns to form and add a product beyond eight words"
    wide_step_limb = 1.0 "ns for a limb of its longer factor, times the shorter length^0.8"
    hash_step = 6.0 "ns to find the place of a product in a table"
    word_term = 25.0 "ns for a term of the result that fits a word"
    integer_term = 120.0 "ns for any other term of the result"
    array_slot = 0.5 "ns to clear and read a slot of an array"
    array_slot_share = 0.25 "steps for the same, on top"
    window_term = 4.0 "ns for a term of the short factor in one window"
    kronecker_slot = 25.0 "ns for a slot of a dense product after Kronecker's substitution"
    quotient_slot = 15.0 "ns for a slot of such a quotient"
    quotient_term = 80.0 "ns for a term of the dividend in long division"
    squaring_slot = 200.0 "products of terms for a slot of a dense square"
    recurrence_step = 4.0 "products of terms for a step of Miller's recurrence"
    squaring_step = 4.0 "products of terms with the base for one within a square"

    // Images on a grid
    images_setup = 15_000.0 "ns for a problem"
    images_prime = 400.0 "ns for a prime"
    images_batch = 1000.0 "ns for a batch of primes"
    few_primes_batch = 800.0 "ns for a batch of the primes that are kept"
    scalar_batch = 2.0 "batches for the ring's own prime, which has no lanes"
    image = 100.0 "ns for an image of a batch"
    vector_product = 0.7 "ns for a modular product in all lanes"
    reduced_term = 3.0 "ns to reduce a coefficient in a batch"
    reduced_bit = 0.0333 "ns for each of its bits"
    evaluated_input = 5.0 "ns for an input at a point"
    evaluated_term = 1.0 "ns for each of its terms in the innermost variable"
    interpolated_point = 12.0 "ns for an output at a point"
    interpolation_step = 0.7 "ns for the same, times the sum of the degrees"

    // Images for known monomials, and at conjugates
    supports_setup = 100_000.0 "ns for a problem"
    supports_batch = 60000.0 "ns for a batch of primes"
    supports_term = 250.0 "ns for a monomial of an output"
    supports_input = 2.0 "ns for a step of an input's term to the next point"
    supports_output = 40.0 "ns for an output at a point"
    supports_row = 1000.0 "ns to list the monomials, for a row of the Sylvester matrix"
    supports_power = 10.0 "ns for a product of terms in a power of an input"
    supports_product = 12.0 "ns for a product of terms of two such powers"
    conjugate = 1.2 "problems without radicals for one conjugate"
    splitting_prime = 1500.0 "ns to try whether a prime splits the radicals"
    splitting_roots = 30000.0 "ns for the roots of a radical modulo a prime"

    // Kernels in lanes
    euclid_entry = 1.3 "vector products for a coefficient in a pass of a division"
    euclid_pass = 15.0 "vector products for a term of a quotient"
    euclid_step = 40.0 "vector products for a division"
    euclid_cofactor = 2.6 "vector products for a coefficient of a cofactor in a division"
    euclid_output = 8.0 "vector products for an output"
    bareiss_update = 2.2 "vector products for an entry in a fraction-free step"
    bareiss_pivot = 40.0 "vector products for such a step"
    crout_entry = 15.0 "vector products for an entry of an LU decomposition"
    crout_cached_height = 60.0 "rows beyond which its products wait for memory"
    lanes_inverse = 2500.0 "vector products for an inverse"
    hessenberg_update = 1.6 "vector products for the cube of the size of a pencil"
    companion_entry = 3.0 "vector products for an entry of a row times x"
    cofactor_share = 0.5 "determinants for each cofactor of the matrix"
    adjugate_eliminations = 10.0 "determinants by elimination for an adjugate by it"

    // Chains without images
    ducos_coefficient = 60.0 "ns for a coefficient of a remainder"
    linear_remainder = 0.8 "passes for a remainder modulo a short linear polynomial"
    half_gcd_degree = 600.0 "the degree beyond which half-gcds keep the work for each coefficient level"
    minor = 600.0 "ns for a nested minor"
    minor_product = 250.0 "ns for a product in its expansion"
    minor_integer_share = 0.7 "products of integers for one within that sum"
    minor_dense_share = 0.6 "products of polynomials for the same, if the minors fill their box"
    minor_sparse_share = 0.15 "products of polynomials for the same, if they do not"

    // Gcds
    probe_term = 300.0 "ns for a term of an input, to find that there is no common factor"
    probe_word = 0.5 "ns for an operation of that search modulo a word"
    probe_extension = 100.0 "ns for one in an extension of a tiny field"
    probe_degree = 2000.0 "the degree beyond which its work for each coefficient stays level"
    gcd_degree = 300.0 "ns for a degree of a univariate image"
    gcd_degree_pair = 4.0 "ns for the square of its degree"
    gcd_level_degree = 500.0 "the degree beyond which its work for each coefficient stays level"
    gcd_evaluated_term = 3.0 "ns for a term of an input at a node of the outermost axis"
    gcd_walked_term = 2.0 "ns for a step of an input's term to the next point"
    gcd_recurrence = 60.0 "ns for the square of the length of a sequence, to find its ratios"

    // Matrices modulo one prime, in blocks
    block_setup = 250.0 "ns for a prime"
    block_row = 600.0 "ns for a row that is eliminated"
    block_entry = 7.5 "ns to read or write an entry"
    block_entry_word = 6.0 "ns for each word of an entry that is read"
    block_product = 0.25 "ns for a product of two entries"

    // Integer determinants and systems by lifting
    lu_row = 360.0 "ns for a row of an LU decomposition modulo one prime"
    lu_entry = 1.1 "ns for an entry"
    lu_entry_word = 1.3 "ns for each word of an entry"
    lu_update = 0.15 "ns for the cube of the size"
    lifting_entry = 0.075 "ns for an entry of the matrix modulo one prime, in a step"
    lifting_row = 130.0 "ns for a row in a step"
    lifting_row_prime = 4.0 "ns for the same, for each prime of the residual"
    lifting_digit = 9.0 "ns for a word of the solution in a step"
    lifting_residual = 3.0 "ns for an entry, times the square of the primes of the residual"
    reconstruction = 80.0 "ns for a pair of words of a fraction that is rebuilt"
    det_prime = 1500.0 "ns for a prime, if all is left to images"
    det_entry = 150.0 "ns to prepare an entry for them"
    det_entry_word = 0.8 "ns to reduce a word of an entry in a batch"
}

impl Costs {
    /// One product of integers of these many bits, with its allocation.
    pub fn integer_product(&self, a: f64, b: f64) -> f64 {
        if a + b < 63.0 {
            return self.word_product;
        }
        let (short, long) = (a.min(b) / 64.0 + 0.5, a.max(b) / 64.0 + 0.5);
        let per_limb = (self.schoolbook_limb * short)
            .min(self.karatsuba_limb * short.powf(0.585))
            .min(self.fourier_limb * short.max(2.0).log2());
        self.integer_allocation + long * (self.integer_limb + per_limb)
    }
}
